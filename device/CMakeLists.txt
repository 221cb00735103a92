# add_subdirectory(device) gives the target wom::wom. To leave a part out, set one of the options before that.
cmake_minimum_required(VERSION 3.13)
project(wom LANGUAGES C)

option(WOM_HASH "Read the hash family" ON)
option(WOM_POLAR "Read the polar family" ON)
option(WOM_PLAIN "Read memories that are no journal" ON)
option(WOM_JOURNAL "Read journals" ON)
option(WOM_LZMA "Read compressed records; needs WOM_JOURNAL" ON)
option(WOM_UPDATE "Build wom_update" ON)
option(WOM_WRITE "Build wom_write; needs WOM_POLAR and WOM_JOURNAL" ON)

file(GLOB sources "${CMAKE_CURRENT_SOURCE_DIR}/src/*.c")
add_library(wom STATIC ${sources})
add_library(wom::wom ALIAS wom)
target_include_directories(wom PUBLIC include)
target_compile_features(wom PUBLIC c_std_99)

foreach(part WOM_HASH WOM_POLAR WOM_PLAIN WOM_JOURNAL WOM_LZMA WOM_UPDATE WOM_WRITE)
  if(NOT ${part})
    target_compile_definitions(wom PUBLIC ${part}=0)
  endif()
endforeach()
