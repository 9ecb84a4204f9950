#pragma once

#include <unordered_map>

#include "models/formats/gltf_file.hpp"

namespace feltbake::importing {

/// A glTF accessor of any component type, read an element at a time. It copies no buffer.
class Accessor {
 public:
  /// As many as its type has, and then zeros. A normalized whole number is from 0, or -1, to 1.
  using Element = std::array<double, 16>;

  /// The one that `index` names.
  Accessor(GltfFile& file, const Field& index);
  /// The same, with the elements of `width` that Draco gave. Those must outlive this.
  Accessor(GltfFile& file, const Field& index, std::span<const float> values, std::size_t width);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// Whether it stores whole numbers.
  [[nodiscard]] bool isQuantized() const { return isQuantized_; }
  /// Throws if there is no such element.
  [[nodiscard]] Element operator[](std::uint64_t index) const;

 private:
  struct Component {
    std::size_t bytes;
    double most;  ///< that a normalized one is divided by
    double (*read)(const std::uint8_t*);
  };

  static Component componentOf(const Field& type);
  explicit Accessor(const Field& accessor);
  void readSparse(GltfFile& file, const Field& sparse);

  Field field_;
  Component component_;
  double divisor_;
  bool isQuantized_;
  std::size_t width_;
  std::uint64_t count_;
  const std::uint8_t* first_ = nullptr;  ///< null if all are 0
  std::uint64_t stride_ = 0;
  std::unordered_map<std::uint64_t, const std::uint8_t*> sparse_;
};

}  // namespace feltbake::importing
