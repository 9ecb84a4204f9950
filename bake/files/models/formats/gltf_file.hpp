// A glTF file's JSON and the binary data that it refers to. Buffers are loaded on first use.
#pragma once

#include <deque>

#include "models/formats/gltf_field.hpp"
#include "models/formats/sources.hpp"

namespace feltbake::importing {

class GltfFile {
 public:
  /// Parses a .gltf or .glb file. `file` must outlive this object.
  GltfFile(ByteView file, Sources& sources);
  ~GltfFile();

  [[nodiscard]] Field root() const;
  /// Returns the item that `index` refers to in a top-level array, such as "meshes".
  [[nodiscard]] Field lookUp(const std::string& list, const Field& index) const {
    return root()[list].at(index.integer());
  }

  /// Returns the bytes of a buffer view, decompressed if it uses meshopt.
  ByteView viewBytes(const Field& view);
  /// Returns the contents of a data URI or of the file that a URI names. Returns nothing if that
  /// file is missing.
  std::optional<ByteView> uriBytes(const std::string& uri);

 private:
  /// Returns the JSON text with its long data URIs moved to `dataUris_`, to save memory.
  std::string extractDataUris(std::string_view text);
  ByteView bufferBytes(const Field& buffer);
  /// Returns the bytes selected by the `buffer`, `byteOffset` and `byteLength` of `range`.
  ByteView rangeBytes(const Field& range);

  Sources& sources_;
  std::unique_ptr<nlohmann::json> json_;
  std::optional<ByteView> binaryChunk_;  ///< The buffer that is embedded in a .glb file.
  std::string convertedText_;            ///< The JSON as UTF-8, if the file used a wider encoding.
  /// The long data URIs that were cut out of the JSON text.
  std::vector<std::string_view> dataUris_;
  std::deque<Bytes> decoded_;  ///< Storage for decoded data, which the returned views point into.
  std::map<std::string, ByteView> cache_;  ///< Buffers and buffer views, keyed by their JSON path.
};

}  // namespace feltbake::importing
