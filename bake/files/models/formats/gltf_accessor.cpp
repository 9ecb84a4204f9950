// Reads the elements of glTF accessors. An element's "width" is its number of components. A `Field`
// is a JSON value that may be absent; the argument of integer(), number() and the like is the
// default.
#include "models/formats/gltf_accessor.hpp"

namespace feltbake::importing {
namespace {

template <class Number>
double readAs(const std::uint8_t* bytes) {
  Number value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

std::size_t widthOf(const Field& type) {
  static const std::map<std::string, std::size_t> widths = {
      {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
  const auto found = widths.find(type.text());
  if (found == widths.end()) throw type.error("is not a type that a mesh can use");
  return found->second;
}

/// Returns a pointer to the first of `count` elements at the `bufferView` and `byteOffset` of
/// `owner`. Throws if the elements do not fit in the view.
const std::uint8_t* locate(GltfFile& file, const Field& owner, std::uint64_t count,
                           std::uint64_t stride, std::uint64_t elementBytes) {
  const ByteView view = file.viewBytes(file.lookUp("bufferViews", owner["bufferView"]));
  const std::uint64_t offset = owner["byteOffset"].integer(0);
  if (count == 0) return nullptr;
  if (offset + (count - 1) * stride + elementBytes > view.size())
    throw owner.error("runs past its buffer view");
  return view.data() + offset;
}

}  // namespace

Accessor::Component Accessor::componentOf(const Field& type) {
  // The keys are OpenGL's type enums. glTF does not allow 5124 (GL_INT), but some exporters write
  // it. Each value holds the size in bytes, the divisor for normalisation, and the read function.
  static const std::map<std::uint64_t, Component> components = {
      {5120, {1, 127, readAs<std::int8_t>}},
      {5121, {1, 255, readAs<std::uint8_t>}},
      {5122, {2, 32767, readAs<std::int16_t>}},
      {5123, {2, 65535, readAs<std::uint16_t>}},
      {5124, {4, 2147483647, readAs<std::int32_t>}},
      {5125, {4, 4294967295, readAs<std::uint32_t>}},
      {5126, {4, 1, readAs<float>}}};
  const auto found = components.find(type.integer());
  if (found == components.end()) throw type.error("is not a glTF component type");
  return found->second;
}

Accessor::Accessor(const Field& accessor)
    : field_(accessor),
      component_(componentOf(accessor["componentType"])),
      divisor_(accessor["normalized"].flag(false) ? component_.maxValue : 1),
      isQuantized_(component_.maxValue > 1),
      width_(widthOf(accessor["type"])),
      count_(accessor["count"].integer()) {}

Accessor::Accessor(GltfFile& file, const Field& index) : Accessor(file.lookUp("accessors", index)) {
  if (const Field view = field_["bufferView"]) {
    stride_ = file.lookUp("bufferViews", view)["byteStride"].integer(0);
    if (stride_ == 0) stride_ = width_ * component_.bytes;
    first_ = locate(file, field_, count_, stride_, width_ * component_.bytes);
  }
  if (const Field sparse = field_["sparse"]) readSparse(file, sparse);
}

Accessor::Accessor(GltfFile& file, const Field& index, std::span<const float> values,
                   std::size_t width)
    : Accessor(file.lookUp("accessors", index)) {
  // Draco may split vertices, so the accessor's own count is often too low.
  count_ = values.size() / width;
  width_ = std::min(width_, width);
  component_ = {sizeof(float), 1, readAs<float>};
  first_ = reinterpret_cast<const std::uint8_t*>(values.data());
  stride_ = width * sizeof(float);
}

void Accessor::readSparse(GltfFile& file, const Field& sparse) {
  const std::uint64_t count = sparse["count"].integer();
  const Component index = componentOf(sparse["indices"]["componentType"]);
  const std::uint64_t bytes = width_ * component_.bytes;
  const std::uint8_t* indices = locate(file, sparse["indices"], count, index.bytes, index.bytes);
  const std::uint8_t* values = locate(file, sparse["values"], count, bytes, bytes);
  for (std::uint64_t i = 0; i < count; ++i) {
    const double elementIndex = index.read(indices + i * index.bytes);
    if (!(elementIndex >= 0 && elementIndex < static_cast<double>(count_)))
      throw sparse.error("refers to an element that does not exist");
    sparse_[static_cast<std::uint64_t>(elementIndex)] = values + i * bytes;
  }
}

Accessor::Element Accessor::operator[](std::uint64_t index) const {
  if (index >= count_)
    throw field_.error(fmt::format("has {} elements, and number {} is asked for", count_, index));
  const std::uint8_t* bytes = first_ != nullptr ? first_ + index * stride_ : nullptr;
  if (const auto found = sparse_.find(index); found != sparse_.end()) bytes = found->second;
  // An accessor without a buffer view holds zeros, except where `sparse_` overrides an element.
  Element element{};
  for (std::size_t k = 0; k < width_ && bytes != nullptr; ++k) {
    element[k] = component_.read(bytes + k * component_.bytes);
    if (divisor_ > 1) element[k] = std::max(element[k] / divisor_, -1.0);
  }
  return element;
}

}  // namespace feltbake::importing
