// Debian's tinygltf is a native library, so the module compiles the implementation in its header.
#define TINYGLTF_IMPLEMENTATION
#include <fstream>
#include <nlohmann/json.hpp>
// tiny_gltf.h needs the two headers above. With TINYGLTF_NO_FS it does not include <fstream>, and
// it would look for json.hpp in its own folder.
#include <tiny_gltf.h>
