// Debian's tinygltf is a native library, so the module compiles its header.
#define TINYGLTF_IMPLEMENTATION
#include <fstream>
#include <nlohmann/json.hpp>
// After those: it would leave out the one, and look for the other beside itself.
#include <tiny_gltf.h>
