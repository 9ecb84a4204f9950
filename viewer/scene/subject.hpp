// What is on the stage: which mesh a bake goes on, and what can draw it there.
#pragma once

#include "scene/settings.hpp"
#include "texture/mapping.hpp"

namespace feltbake {

struct Subject {
  Subject(Mapping mapping, const MeshSettings& mesh)
      : shape(mesh.shape.value_or(mapping == Mapping::tile ? MeshShape::plane : MeshShape::sphere)),
        isBall(mapping != Mapping::tile && shape == MeshShape::sphere) {}

  MeshShape shape;
  bool isBall;  ///< a ball's bake on its own sphere; all else needs shells
};

}  // namespace feltbake
