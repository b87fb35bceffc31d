# The toolchain for WebAssembly: clang, lld and wasi-libc. Set WASI_SYSROOT if wasi-libc is not
# where Debian puts it.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
if(DEFINED ENV{WASI_SYSROOT})
    set(CMAKE_SYSROOT $ENV{WASI_SYSROOT})
else()
    set(CMAKE_SYSROOT /usr)
endif()

# With the stack lowest in memory, running out of it traps and spoils nothing.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,--stack-first,-z,stack-size=1048576,--strip-all")
