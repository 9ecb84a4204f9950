cmake_minimum_required(VERSION 3.22)
project(minimal_viewer CXX)

find_package(feltbake 1.3 REQUIRED)
find_package(glfw3 3.3 REQUIRED)
add_executable(minimal_viewer main.cpp)
target_link_libraries(minimal_viewer PRIVATE feltbake::runtime glfw GLESv2)
