// read-model FILE: the helper program that reads a user's model for feltbake and feltview.
#include "models/reader/readers.hpp"
#include "system/helper_program.hpp"

namespace feltbake::importing {
namespace {

/// Several times what a model at the limits takes. They end a reader that a bad file has sent
/// astray.
constexpr std::uint64_t kMinSeconds = 30;
constexpr std::uint64_t kBytesASecond = 500'000;
constexpr std::uint64_t kMaxMemoryBytes = std::uint64_t{12} << 30;

struct Format {
  std::string_view extension;
  Model (*read)(ByteView, Sources&);
  std::uint64_t (*countTriangles)(std::string_view) = nullptr;
  std::string_view boundary = "\n";  ///< before which its text may be parted, to be counted
};

Model readAnyGltf(ByteView file, Sources& sources) {
  return isFirstGltf(file) ? readFirstGltf(file, sources) : readGltf(file, sources, decodeDraco);
}

constexpr Format kFormats[] = {{".gltf", readAnyGltf},
                               {".glb", readAnyGltf},
                               {".obj", readObj, countObjTriangles},
                               {".fbx", readFbx},
                               {".stl", readStl, countStlTriangles},
                               {".ply", readPly},
                               {".dae", readCollada, countColladaTriangles, "</"}};

/// A stretch at a time, so that a file far past the limit never fills the memory.
void countAhead(const MappedFile& file, const Format& format) {
  constexpr std::size_t kStretchBytes = 32 << 20;
  std::uint64_t triangles = 0;
  for (std::string_view text = asText(file.bytes()); !text.empty();) {
    const std::string_view most = text.substr(0, 2 * kStretchBytes);
    const std::string_view stretch = most.substr(0, most.find(format.boundary, kStretchBytes));
    text.remove_prefix(stretch.size());
    triangles += format.countTriangles(stretch);
    if (triangles > limits::kModelTriangles) throw tooManyTriangles();
    file.release();
  }
}

ImportedModel importModel(const fs::path& path) {
  const std::string extension = lowerCase(path.extension().string());
  const auto* format = std::ranges::find(kFormats, extension, &Format::extension);
  if (format == std::end(kFormats))
    throw inputError("a model's name ends in .gltf, .glb, .obj, .fbx, .stl, .ply or .dae");
  const MappedFile file(path, limits::kModelFileBytes);
  limitResources(kMinSeconds + file.bytes().size() / kBytesASecond, kMaxMemoryBytes);
  if (format->countTriangles != nullptr) countAhead(file, *format);
  Sources sources(path);
  return sources.finish(format->read(file.bytes(), sources));
}

}  // namespace
}  // namespace feltbake::importing

int main(int argc, char** argv) {
  using namespace feltbake;
  return serveAsHelper(
      [&] { return encodeImport(importing::importModel(argc == 2 ? argv[1] : "")); });
}
