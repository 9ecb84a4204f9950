// Marks the parts of a model that the config key `mesh.bare` names. A "bare" material or part is
// one that gets no felt. A part is a named node or group of faces in the model's file.
#include "surface/mesh/bare_parts.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <span>

namespace feltbake::meshing {
namespace {

/// Returns the names of the wanted items, without duplicates and in the file's order.
template <class Named>
Names distinctNames(const std::vector<Named>& items, const std::vector<bool>& isWanted) {
  Names names;
  std::set<std::string_view> seen;
  for (std::size_t i = 0; i < items.size(); ++i)
    if (isWanted[i] && seen.insert(items[i].name).second) names.push_back(items[i].name);
  return names;
}

/// Returns whether each part contains any faces. Cameras, lights and most bones contain none.
std::vector<bool> partsWithFaces(const Model& model) {
  std::vector<bool> hasFaces(model.parts.size());
  for (std::uint32_t part : model.partOf)
    for (; part != kNone && !hasFaces[part]; part = model.parts[part].parent) hasFaces[part] = true;
  return hasFaces;
}

std::string listNames(std::string_view kind, const Names& names) {
  constexpr std::size_t kMaxListed = 40;
  if (names.empty()) return fmt::format("It has no named {}", kind);
  const std::size_t listed = std::min(names.size(), kMaxListed);
  return fmt::format(
      "Its {} are {:?}{}", kind, fmt::join(std::span(names).first(listed), ", "),
      listed < names.size() ? fmt::format(" and {} more", names.size() - listed) : "");
}

Error unknownName(const std::string& name, const Names& materials, const Names& parts) {
  Names all = materials;
  all.insert(all.end(), parts.begin(), parts.end());
  return inputError(
      "mesh.bare: the model has no material or part {:?}; the nearest is {:?}. {}. {}", name,
      nearestName(name, all), listNames("materials", materials), listNames("parts", parts));
}

}  // namespace

std::optional<Model> splitOffBareParts(const Model& model, const Names& bare) {
  const Names materials = distinctNames(model.materials, std::vector(model.materials.size(), true));
  // `wanted` keeps the names that are not materials, and so must be parts.
  Names wanted = bare;
  std::erase_if(wanted, [&](const std::string& name) { return contains(materials, name); });
  if (wanted.empty()) return std::nullopt;
  const Names parts = distinctNames(model.parts, partsWithFaces(model));
  for (const std::string& name : wanted)
    if (!contains(parts, name)) throw unknownName(name, materials, parts);

  std::vector<bool> isBare;
  for (const ModelPart& part : model.parts)
    isBare.push_back(contains(wanted, part.name) || (part.parent != kNone && isBare[part.parent]));
  // A material may be shared with felted parts, so bare faces get a copy of it. `copyOf` holds each
  // material's copy, and `partOf` and `materialOf` hold each triangle's part and material.
  Model split = model;
  std::vector<std::uint32_t> copyOf(model.materials.size(), kNone);
  for (std::size_t t = 0; t < model.partOf.size(); ++t) {
    if (model.partOf[t] == kNone || !isBare[model.partOf[t]]) continue;
    const ModelMaterial& material = model.materials[model.materialOf[t]];
    if (contains(bare, material.name)) continue;
    std::uint32_t& copy = copyOf[model.materialOf[t]];
    if (copy == kNone) {
      copy = static_cast<std::uint32_t>(split.materials.size());
      split.materials.emplace_back(material).isBare = true;
    }
    split.materialOf[t] = copy;
  }
  return split;
}

}  // namespace feltbake::meshing
