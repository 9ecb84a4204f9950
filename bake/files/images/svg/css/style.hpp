// Computes the values of an element's CSS properties.
#pragma once

#include "images/svg/css/style_sheet.hpp"

namespace feltbake::svg {

inline constexpr double kDefaultFontSize = 16;  ///< In pixels, as in browsers.

/// Returns whether an attribute called `name` sets the CSS property of the same name.
bool isPresentationAttribute(std::string_view name);

class Style {
 public:
  /// `parent` may be null, and must outlive this object. `referencedByUse` is the element that an
  /// enclosing <use> instantiates, or null.
  Style(const Element& element, const Element* referencedByUse, const Style* parent,
        StyleSheet& sheet);

  /// Returns a property's computed value, with variables substituted and colours and lengths
  /// normalised. A property that nothing sets has its initial value.
  [[nodiscard]] std::string_view get(std::string_view name) const;
  /// Returns whether a property differs from its initial value.
  [[nodiscard]] bool has(std::string_view name) const;
  /// Returns the font size in pixels, or NaN if it was set by a keyword or a function.
  [[nodiscard]] double fontSize() const { return fontSize_; }

  /// Throws if the style uses an unsupported feature. Call it only for visible elements, so that a
  /// hidden element cannot cause an error.
  void checkDrawable() const;

 private:
  [[nodiscard]] const std::string* findVariable(std::string_view name) const;
  /// Replaces each var() in `value`. Returns nullopt if one cannot be resolved. `depth` counts the
  /// variables that are already being expanded.
  [[nodiscard]] std::optional<std::string> substitute(std::string_view value, int depth) const;
  void resolveVariables(const Declarations& declarations);
  void apply(const Declaration& declaration);
  /// Throws if a property that is not in style.cpp's table of supported properties would visibly
  /// change the image.
  void checkUnlistedProperty(const Declaration& declaration, bool isRoot,
                             const StyleSheet& sheet) const;

  const Style* parent_;
  /// The properties that this element sets itself, by name.
  std::map<std::string, std::string, std::less<>> values_;
  /// The custom properties, such as "--brand", that this element sets.
  std::map<std::string, std::string, std::less<>> variables_;
  /// The number of var() calls that have been expanded, which is limited.
  mutable int substitutions_ = 0;
  double fontSize_;
  std::optional<Error> deferredError_;  ///< The first error, which checkDrawable() throws.
};

}  // namespace feltbake::svg
