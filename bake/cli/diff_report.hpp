// The result of `feltbake diff`, and the three forms in which it is printed.
#pragma once

#include "cli/config_changes.hpp"

namespace feltbake {

/// The difference in one part of a bake: a map, the strays, the loft or the material.
struct PartDifference {
  std::string name;
  double largest;                  ///< Infinite if the part cannot be compared.
  std::optional<double> rms = {};  ///< The root-mean-square difference. Only maps have one.
  std::string note = {};           ///< Says how the part's size or layout differs, if it does.
};

struct DiffReport {
  double tolerance;
  std::vector<ConfigChange> config;
  std::vector<PartDifference> parts;

  [[nodiscard]] bool differs(const PartDifference& part) const { return part.largest > tolerance; }
  [[nodiscard]] std::ptrdiff_t differingCount() const {
    return std::ranges::count_if(parts, [&](const PartDifference& part) { return differs(part); });
  }
};

std::string diffAsText(const DiffReport& report);
std::string diffAsJson(const DiffReport& report);
/// Returns GitHub Flavored Markdown, in which nothing from a config is read as markup.
std::string diffAsMarkdown(const DiffReport& report);

}  // namespace feltbake
