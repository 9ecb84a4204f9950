#pragma once

#include <nlohmann/json_fwd.hpp>

#include "base/error.hpp"
#include "base/text.hpp"

namespace feltbake::importing {

/// A possibly absent value in a glTF file's JSON, with its path. Reading a value as the wrong type
/// throws an Error that gives the path, such as "nodes[2].scale".
class Field {
 public:
  Field() = default;
  Field(const nlohmann::json* value, std::string path);

  explicit operator bool() const { return value_ != nullptr; }
  [[nodiscard]] const std::string& path() const { return path_; }

  [[nodiscard]] Field operator[](const std::string& key) const;
  [[nodiscard]] Field extension(const std::string& name) const {
    return (*this)["extensions"][name];
  }
  [[nodiscard]] Names keys() const;

  /// Returns the length of an array, or 0 if the field is absent.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Field at(std::uint64_t index) const;
  [[nodiscard]] std::vector<Field> items() const;

  /// Returns a required non-negative integer, such as a count or an index.
  [[nodiscard]] std::uint64_t integer() const;
  // The next five functions return `fallback` if the field is absent.
  [[nodiscard]] std::uint64_t integer(std::uint64_t fallback) const;
  [[nodiscard]] double number(double fallback) const;
  /// Throws unless the array has as many numbers as `fallback`.
  [[nodiscard]] std::vector<double> numbers(std::vector<double> fallback) const;
  [[nodiscard]] bool flag(bool fallback) const;
  [[nodiscard]] std::string text(const std::string& fallback = "") const;
  /// Returns an object's `name`, or an empty string if that is not a string.
  [[nodiscard]] std::string name() const;

  /// Returns an error whose message is this field's path followed by `what`, such as "is missing".
  [[nodiscard]] Error error(std::string_view what) const;

 private:
  const nlohmann::json* value_ = nullptr;
  std::string path_;
};

}  // namespace feltbake::importing
