#pragma once

#include <nlohmann/json_fwd.hpp>

#include "base/error.hpp"
#include "base/text.hpp"

namespace feltbake::importing {

/// A place in a glTF file's JSON, which may be absent. A value of the wrong type is an Error that
/// names the place, such as "nodes[2].scale".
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

  /// Of a list; 0 if it is absent.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Field at(std::uint64_t index) const;
  [[nodiscard]] std::vector<Field> items() const;

  /// A count or an index, which must be there.
  [[nodiscard]] std::uint64_t whole() const;
  // These give `fallback` if it is absent.
  [[nodiscard]] std::uint64_t whole(std::uint64_t fallback) const;
  [[nodiscard]] double number(double fallback) const;
  [[nodiscard]] std::vector<double> numbers(std::vector<double> fallback) const;
  [[nodiscard]] bool flag(bool fallback) const;
  [[nodiscard]] std::string text(const std::string& fallback = "") const;
  /// An object's `name`; empty unless that is text.
  [[nodiscard]] std::string name() const;

  /// Says that it, for instance, "is cut off".
  [[nodiscard]] Error fault(std::string_view what) const;

 private:
  const nlohmann::json* value_ = nullptr;
  std::string path_;
};

}  // namespace feltbake::importing
