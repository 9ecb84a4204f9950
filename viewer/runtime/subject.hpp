// Classifies the object that is drawn. Its kind decides which techniques can draw it.
#pragma once

#include "runtime/meshes.hpp"
#include "texture/mapping.hpp"

namespace feltbake {

struct Subject {
  // A bake's mapping is `tile` for a flat swatch of felt, `mesh` for a model, and otherwise a
  // ball's.
  Subject(Mapping mapping, const MeshSettings& mesh)
      : shape(mesh.shape.value_or(mapping == Mapping::tile ? MeshShape::plane : MeshShape::sphere)),
        isModel(mapping == Mapping::mesh),
        isBall(!isModel && mapping != Mapping::tile && shape == MeshShape::sphere),
        hasFibres(isModel || isBall || (mapping == Mapping::tile && shape == MeshShape::plane)) {}

  MeshShape shape;  ///< The built-in shape. A model ignores this field.
  bool isModel;     ///< Whether the bake has a mesh of its own.
  /// Whether a ball's bake is drawn on a sphere. Anything else must be drawn with shells.
  bool isBall;
  /// Whether the mesh is the surface on which the loft and the strays grew, so that they fit it.
  bool hasFibres;
};

}  // namespace feltbake
