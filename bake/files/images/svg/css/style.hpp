// The values that an element's properties come to.
#pragma once

#include "images/svg/css/style_sheet.hpp"

namespace feltbake::svg {

inline constexpr double kDefaultFontSize = 16;

/// Whether an attribute of this name sets the property.
bool isPresentationAttribute(std::string_view name);

class Style {
 public:
  /// `parent` may be null, and must outlive it. `top` is as in Matcher.
  Style(const Element& element, const Element* top, const Style* parent, StyleSheet& sheet);

  /// With variables filled in, and colours and lengths in their plainest form. A property that
  /// nothing sets has its initial value.
  [[nodiscard]] std::string_view get(std::string_view name) const;
  /// Whether it has other than its initial value.
  [[nodiscard]] bool has(std::string_view name) const;
  /// Not a number if a keyword or a formula gave it.
  [[nodiscard]] double fontSize() const { return fontSize_; }

  /// Refuses what it sets and cannot be drawn. It is for an element that is known to show.
  void checkDrawable() const;

 private:
  [[nodiscard]] const std::string* findVariable(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> substitute(std::string_view value, int depth) const;
  void resolveVariables(const Declarations& declarations);
  void apply(const Declaration& declaration);
  void checkOther(const Declaration& declaration, bool isRoot, const StyleSheet& sheet) const;

  const Style* parent_;
  std::map<std::string, std::string, std::less<>> values_;
  std::map<std::string, std::string, std::less<>> variables_;
  mutable int substitutions_ = 0;
  double fontSize_;
  std::optional<Error> refusal_;
};

}  // namespace feltbake::svg
