# `cross` and package_test.py need more tools, and have make targets of their own.
add_python_test(run-time-libraries libraries_test.py)
add_python_test(package-installer installer_test.py)
# This one makes a build of its own, which would be the same again.
if(NOT NASCOM_SANITIZE)
    add_python_test(subdirectory subdirectory_test.py)
endif()
