// Decodes a glTF primitive's Draco-compressed mesh. An attribute's `width` is its number of
// components.
#include <draco/compression/decode.h>

#include "models/reader/readers.hpp"

namespace feltbake::importing {

DracoMesh decodeDraco(ByteView bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(asText(bytes).data(), bytes.size());
  auto result = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!result.ok())
    throw brokenModel("Draco cannot unpack a mesh: {}", result.status().error_msg());
  const std::unique_ptr<draco::Mesh> mesh = std::move(result).value();
  checkTriangleCount(mesh->num_faces());

  DracoMesh decoded;
  for (draco::FaceIndex face(0); face < mesh->num_faces(); ++face)
    for (const draco::PointIndex& point : mesh->face(face))
      decoded.indices.push_back(point.value());
  for (int i = 0; i < mesh->num_attributes(); ++i) {
    draco::PointAttribute& from = *mesh->attribute(i);
    from.set_normalized(false);  // The glTF accessor applies any normalisation later.
    const auto width = static_cast<std::int8_t>(from.num_components());
    if (width <= 0) continue;
    DracoMesh::Attribute& to = decoded.attributes[from.unique_id()];
    to.width = static_cast<std::uint8_t>(width);
    to.values.resize(to.width * mesh->num_points());
    for (draco::PointIndex point(0); point < mesh->num_points(); ++point) {
      if (!from.ConvertValue(from.mapped_index(point), width, &to.values[to.width * point.value()]))
        throw brokenModel("a Draco mesh holds a value that is not a number");
    }
  }
  return decoded;
}

}  // namespace feltbake::importing
