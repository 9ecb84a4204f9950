// A glTF file's JSON, and the bytes that it refers to. Buffers are read when first asked for.
#pragma once

#include <deque>

#include "models/formats/gltf_field.hpp"
#include "models/formats/sources.hpp"

namespace feltbake::importing {

class GltfFile {
 public:
  /// Text or GLB. The bytes must outlive this.
  GltfFile(ByteView file, Sources& sources);
  ~GltfFile();

  [[nodiscard]] Field root() const;
  /// The item of a list at the top, such as "meshes", that `index` names.
  [[nodiscard]] Field lookUp(const std::string& list, const Field& index) const {
    return root()[list].at(index.whole());
  }

  /// Of a buffer view, which meshopt may have compressed.
  ByteView viewBytes(const Field& view);
  /// What a URI holds or names; nothing if that is a file that is missing.
  std::optional<ByteView> uriBytes(const std::string& uri);

 private:
  std::string setDataAside(std::string_view text);
  ByteView bufferBytes(const Field& buffer);
  /// What the `buffer`, `byteOffset` and `byteLength` of `range` mean.
  ByteView rangeBytes(const Field& range);

  Sources& sources_;
  std::unique_ptr<nlohmann::json> json_;
  std::optional<ByteView> binaryChunk_;
  std::string wideText_;
  std::vector<std::string_view> dataUris_;
  std::deque<Bytes> decoded_;
  std::map<std::string, ByteView> known_;  ///< buffers and views, by their place
};

}  // namespace feltbake::importing
