# What makes the same source give the same results on every processor.

# BASIC's arithmetic is done in doubles and must be exact, so each operation has to round once, to
# a double. A fused multiply-add skips a rounding, and the x87 unit keeps extra bits.
add_compile_options(-ffp-contract=off)
include(CheckSymbolExists)
check_symbol_exists(__i386__ "" NASCOM_FOR_32_BIT_X86)
if(NASCOM_FOR_32_BIT_X86)
    add_compile_options(-msse2 -mfpmath=sse)
endif()

# Otherwise a 32-bit program cannot open a recording over 2 GiB, or a file dated after 2038.
# The public headers use neither off_t nor time_t, so the library's users need not agree.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_SIZEOF_VOID_P EQUAL 4)
    add_compile_definitions(_FILE_OFFSET_BITS=64 _TIME_BITS=64)
endif()
