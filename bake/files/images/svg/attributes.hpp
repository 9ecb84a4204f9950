// Copies the valid attributes of a source element to the element that librsvg will draw. Invalid
// ones are dropped, because librsvg would skip the whole element, whereas a browser uses the
// attribute's default.
#pragma once

#include "images/svg/css/transform.hpp"

namespace feltbake::svg {

/// Copies the geometry and filter attributes that `to` does not have yet. Styles, links and
/// transforms are not copied.
void copyAttributes(const Element& from, const Style& style, Element& to);

/// Copies each of the space-separated `properties` whose value is not the initial one.
void copyProperties(const Style& style, std::string_view properties, Element& to);
/// Appends a declaration to the element's `style` attribute.
void setProperty(Element& element, std::string_view name, std::string_view value);

std::optional<Box> viewBoxOf(const Element& element);
/// Returns a number or a length in pixels that copyAttributes() wrote, or `fallback` if it is
/// absent. A percentage is relative to `percentBase`.
double numericAttribute(const Element& element, std::string_view name, double percentBase,
                        double fallback);
void setTransform(Element& element, const Transform& transform);
/// Sets the attributes `x`, `y`, `width` and `height`.
void setBox(Element& element, const Box& box);

}  // namespace feltbake::svg
