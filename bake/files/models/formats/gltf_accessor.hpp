#pragma once

#include <unordered_map>

#include "models/formats/gltf_file.hpp"

namespace feltbake::importing {

/// Reads a glTF accessor of any component type, one element at a time and without copying its
/// buffer.
class Accessor {
 public:
  /// An element's components, padded with zeros. Normalised integers are converted to the range 0
  /// to 1, or -1 to 1 if they are signed.
  using Element = std::array<double, 16>;

  /// Opens the accessor that `index` refers to.
  Accessor(GltfFile& file, const Field& index);
  /// Opens an accessor whose data Draco has decoded into `values`, with `width` components for each
  /// element. `values` must outlive the Accessor.
  Accessor(GltfFile& file, const Field& index, std::span<const float> values, std::size_t width);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// Returns whether the components are stored as integers.
  [[nodiscard]] bool isQuantized() const { return isQuantized_; }
  /// Throws if there is no such element.
  [[nodiscard]] Element operator[](std::uint64_t index) const;

 private:
  /// Describes a component type, such as unsigned short.
  struct Component {
    std::size_t bytes;
    double maxValue;  ///< The divisor for a normalised component.
    double (*read)(const std::uint8_t*);
  };

  static Component componentOf(const Field& type);
  explicit Accessor(const Field& accessor);
  void readSparse(GltfFile& file, const Field& sparse);

  Field field_;
  Component component_;
  double divisor_;  ///< The divisor for normalised integers, or 1.
  bool isQuantized_;
  std::size_t width_;  ///< The number of components in an element.
  std::uint64_t count_;
  const std::uint8_t* first_ = nullptr;  ///< The first element, or null if all elements are zero.
  std::uint64_t stride_ = 0;             ///< The distance between elements, in bytes.
  /// Sparse overrides, by element index.
  std::unordered_map<std::uint64_t, const std::uint8_t*> sparse_;
};

}  // namespace feltbake::importing
