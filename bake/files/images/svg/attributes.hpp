// Carries what is valid from an element of the user's to one for librsvg, which draws nothing of an
// element with a bad attribute, where a browser takes the default.
#pragma once

#include "images/svg/css/transform.hpp"

namespace feltbake::svg {

/// Adds the attributes of shape, size and filtering that `to` lacks: no style, link or transform.
void copyAttributes(const Element& from, const Style& style, Element& to);

/// Adds those of `properties`, which have spaces between them, that are not at their initial value.
void copyProperties(const Style& style, std::string_view properties, Element& to);
void setProperty(Element& element, std::string_view name, std::string_view value);

std::optional<Box> viewBoxOf(const Element& element);
/// An attribute that copyAttributes() wrote, in pixels.
double pixelsOf(const Element& element, std::string_view name, double whole, double otherwise);
void setTransform(Element& element, const Transform& transform);
void setBox(Element& element, const Box& box);

}  // namespace feltbake::svg
