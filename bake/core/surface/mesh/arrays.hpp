// Reads and writes length-prefixed arrays of plain values, as the packed model and mesh.bin store
// them.
#pragma once

#include <cmath>

#include "base/bytes.hpp"
#include "surface/mesh/geometry.hpp"

namespace feltbake::meshing {

template <class Array>
void appendArray(Bytes& out, const Array& values) {
  appendValue(out, static_cast<std::uint32_t>(values.size()));
  append(out, {reinterpret_cast<const std::uint8_t*>(values.data()),
               values.size() * sizeof(typename Array::value_type)});
}

template <class Array>
void readArray(ByteReader& in, Array& values) {
  const std::uint64_t count = in.read<std::uint32_t>();
  const ByteView bytes = in.take(count * sizeof(typename Array::value_type));
  values.resize(count);
  std::copy(bytes.begin(), bytes.end(), reinterpret_cast<std::uint8_t*>(values.data()));
}

/// Throws unless there is at least one triangle, every vertex is finite and every index is in
/// range. Each 32-bit word of a Vertex is checked as a float.
template <class Vertex>
void checkTriangles(const std::vector<Vertex>& vertices, const std::vector<Triangle>& triangles) {
  if (triangles.empty()) throw inputError("the model is empty: it has no faces");
  for (const Vertex& vertex : vertices) {
    for (const float value : wordsOf<float>(vertex))
      if (!std::isfinite(value)) throw inputError("a vertex holds a number that is not finite");
  }
  for (const Triangle& triangle : triangles) {
    for (const std::uint32_t index : triangle) {
      if (index >= vertices.size())
        throw inputError("a face names vertex {}, of {}", index, vertices.size());
    }
  }
}

}  // namespace feltbake::meshing
