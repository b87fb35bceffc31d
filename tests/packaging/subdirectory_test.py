"""The source tree as a part of another CMake project."""
import os
import subprocess
import unittest

from programs import SOURCE, ProgramTest


class Subdirectory(ProgramTest):
    def run_here(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_it_gives_the_libraries_and_leaves_the_project_alone(self):
        self.write("CMakeLists.txt", f"""
            cmake_minimum_required(VERSION 3.20)
            project(user C)
            add_subdirectory("{SOURCE}" nascom)
            foreach(kind nascom static)
                add_executable(with_${{kind}} "{SOURCE}/examples/embed.c")
                target_link_libraries(with_${{kind}} nascom::${{kind}})
            endforeach()""")
        self.run_here("cmake", "-B", "b", "-DCMAKE_DISABLE_FIND_PACKAGE_Curses=ON")
        self.run_here("cmake", "--build", "b", "-j", str(os.cpu_count()))
        for program in ("b/with_nascom", "b/with_static"):
            self.assertEqual(self.run_here(program), "S = 5050\n")
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (self.folder / "b/CMakeCache.txt").read_text())
        for unwanted in ("b/CPackConfig.cmake", "b/nascom/nascom", "b/nascom/tests"):
            self.assertFalse((self.folder / unwanted).exists(), unwanted)


if __name__ == "__main__":
    unittest.main()
