// read-model FILE: the helper program that reads a user's model for feltbake and feltview.
#include "models/reader/readers.hpp"
#include "system/helper_program.hpp"
#include "system/os.hpp"

namespace feltbake::importing {
namespace {

/// These limits on time and memory are several times what the largest allowed model needs. They
/// stop a reader that a bad file has sent into a loop or a huge allocation.
constexpr std::uint64_t kMinSeconds = 30;
constexpr std::uint64_t kMinBytesPerSecond = 500'000;
constexpr std::uint64_t kMaxMemoryBytes = std::uint64_t{12} << 30;

struct Format {
  std::string_view extension;
  Model (*read)(ByteView, Sources&);
  /// Returns a lower bound on the triangles in a chunk of text. It is null if the format has no
  /// such scan.
  std::uint64_t (*countTriangles)(std::string_view) = nullptr;
  /// The text may be split into chunks before this string, for counting.
  std::string_view boundary = "\n";
};

Model readAnyGltf(ByteView file, Sources& sources) {
  return isGltf1(file) ? readGltf1(file, sources) : readGltf(file, sources, decodeDraco);
}

constexpr Format kFormats[] = {{".gltf", readAnyGltf},
                               {".glb", readAnyGltf},
                               {".obj", readObj, countObjTriangles},
                               {".fbx", readFbx},
                               {".stl", readStl, countStlTriangles},
                               {".ply", readPly},
                               {".dae", readCollada, countColladaTriangles, "</"}};

/// Counts the triangles one chunk at a time, so that a file far over the limit never fills memory.
void checkTriangleLimitEarly(const MappedFile& file, const Format& format) {
  constexpr std::size_t kChunkBytes = 32 << 20;
  std::uint64_t triangles = 0;
  for (std::string_view text = asText(file.bytes()); !text.empty();) {
    const std::string_view window = text.substr(0, 2 * kChunkBytes);
    const std::string_view chunk = window.substr(0, window.find(format.boundary, kChunkBytes));
    text.remove_prefix(chunk.size());
    triangles += format.countTriangles(chunk);
    if (triangles > limits::kModelTriangles) throw tooManyTriangles();
    file.release();  // Drop the pages that have been read from memory.
  }
}

ImportedModel importModel(const fs::path& path) {
  const std::string extension = lowerCase(path.extension().string());
  const auto* format = std::ranges::find(kFormats, extension, &Format::extension);
  if (format == std::end(kFormats))
    throw inputError("a model's file name must end in .gltf, .glb, .obj, .fbx, .stl, .ply or .dae");
  const MappedFile file(path, limits::kModelFileBytes);
  os::limitResources(kMinSeconds + file.bytes().size() / kMinBytesPerSecond, kMaxMemoryBytes);
  if (format->countTriangles != nullptr) checkTriangleLimitEarly(file, *format);
  // Sources opens the files that the model refers to. finish() serialises the model, with the list
  // of those files and the notes for the user.
  Sources sources(path);
  return sources.finish(format->read(file.bytes(), sources));
}

}  // namespace
}  // namespace feltbake::importing

int main(int argc, char** argv) {
  using namespace feltbake;
  // serveAsHelper() sends the result, or the error, to the parent process on standard output.
  return serveAsHelper(
      [&] { return encodeImport(importing::importModel(argc == 2 ? argv[1] : "")); });
}
