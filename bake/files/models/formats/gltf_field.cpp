#include "models/formats/gltf_field.hpp"

#include <nlohmann/json.hpp>

#include "models/formats/formats.hpp"

namespace feltbake::importing {

Field::Field(const nlohmann::json* value, std::string path)
    : value_(value != nullptr && !value->is_null() ? value : nullptr), path_(std::move(path)) {}

Error Field::error(std::string_view what) const {
  return brokenModel("{} {}", path_.empty() ? "its JSON" : path_, what);
}

Field Field::operator[](const std::string& key) const {
  if (value_ != nullptr && !value_->is_object()) throw error("is not an object");
  const bool exists = value_ != nullptr && value_->contains(key);
  return {exists ? &value_->at(key) : nullptr, path_.empty() ? key : path_ + "." + key};
}

Names Field::keys() const {
  Names names;
  if (value_ == nullptr) return names;
  if (!value_->is_object()) throw error("is not an object");
  for (const auto& item : value_->items()) names.push_back(item.key());
  return names;
}

std::size_t Field::size() const {
  if (value_ != nullptr && !value_->is_array()) throw error("is not a list");
  return value_ != nullptr ? value_->size() : 0;
}

Field Field::at(std::uint64_t index) const {
  const bool exists = index < size();
  Field item(exists ? &(*value_)[index] : nullptr, fmt::format("{}[{}]", path_, index));
  if (!item) throw item.error("is missing");
  return item;
}

std::vector<Field> Field::items() const {
  std::vector<Field> fields;
  for (std::size_t i = 0; i < size(); ++i) fields.push_back(at(i));
  return fields;
}

std::uint64_t Field::integer() const {
  if (value_ == nullptr) throw error("is missing");
  const double value = number(0);
  // The limit ensures that the product of two such values cannot overflow.
  if (!(value >= 0 && value <= std::numeric_limits<std::int32_t>::max() &&
        value == std::floor(value)))
    throw error("is not a whole number from 0 to 2147483647");
  return static_cast<std::uint64_t>(value);
}

std::uint64_t Field::integer(std::uint64_t fallback) const {
  return value_ != nullptr ? integer() : fallback;
}

double Field::number(double fallback) const {
  if (value_ != nullptr && !value_->is_number()) throw error("is not a number");
  return value_ != nullptr ? value_->get<double>() : fallback;
}

std::vector<double> Field::numbers(std::vector<double> fallback) const {
  if (value_ == nullptr) return fallback;
  if (size() != fallback.size()) throw error(fmt::format("is not {} numbers", fallback.size()));
  for (std::size_t i = 0; i < fallback.size(); ++i) fallback[i] = at(i).number(0);
  return fallback;
}

bool Field::flag(bool fallback) const {
  if (value_ != nullptr && !value_->is_boolean()) throw error("is not true or false");
  return value_ != nullptr ? value_->get<bool>() : fallback;
}

std::string Field::text(const std::string& fallback) const {
  if (value_ != nullptr && !value_->is_string()) throw error("is not text");
  return value_ != nullptr ? value_->get<std::string>() : fallback;
}

std::string Field::name() const {
  const Field field = (*this)["name"];
  return field && field.value_->is_string() ? field.text() : "";
}

}  // namespace feltbake::importing
