cmake_minimum_required(VERSION 3.22)
project(bake_in_memory CXX)

find_package(feltbake 1.1 REQUIRED)
add_executable(bake_in_memory main.cpp)
target_link_libraries(bake_in_memory PRIVATE feltbake::core)
