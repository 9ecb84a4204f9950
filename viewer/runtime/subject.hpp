// What is on the stage: which mesh a bake goes on, and what can draw it there.
#pragma once

#include "runtime/meshes.hpp"
#include "texture/mapping.hpp"

namespace feltbake {

struct Subject {
  Subject(Mapping mapping, const MeshSettings& mesh)
      : shape(mesh.shape.value_or(mapping == Mapping::tile ? MeshShape::plane : MeshShape::sphere)),
        isModel(mapping == Mapping::mesh),
        isBall(!isModel && mapping != Mapping::tile && shape == MeshShape::sphere),
        hasFibres(isModel || isBall || (mapping == Mapping::tile && shape == MeshShape::plane)) {}

  MeshShape shape;  ///< a model ignores it
  bool isModel;
  bool isBall;     ///< a ball's bake on its own sphere; all else needs shells
  bool hasFibres;  ///< it is the surface that the loft and the strays grew on
};

}  // namespace feltbake
