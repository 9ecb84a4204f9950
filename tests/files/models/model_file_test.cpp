// Tests reading valid and invalid model files.
// A packed model is the baker's own binary copy of a model.
#include "models/model_file.hpp"

#include "support/models.hpp"

namespace feltbake::test {
namespace {

using namespace meshing;

/// The corners of a tetrahedron that is 40, 20 and 10 units long in X, Y and Z, with its right
/// angles at the origin.
constexpr std::array<float, 12> kCorners = {0, 0, 0, 40, 0, 0, 0, 20, 0, 0, 0, 10};
constexpr std::array<std::uint16_t, 12> kFaces = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
const std::string kObjCorners = "v 0 0 0\nv 40 0 0\nv 0 20 0\nv 0 0 10\n";
const std::string kObj = kObjCorners + "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

/// Writes `text` to a file, and returns a config that names the file as its model.
MeshConfig fileWith(const std::string& name, const std::string& text,
                    const fs::path& folder = scratchFolder()) {
  MeshConfig config;
  config.file = (folder / name).string();
  writeFile(config.file, asBytes(text));
  return config;
}

/// Returns the size of the model's bounding box, and checks that the box is centred on the origin.
Vector3f extentOf(const Model& model) {
  Box box;
  for (const ModelVertex& vertex : model.vertices) box.add(vertex.positionMm);
  CHECK(length(box.centre()) < 1e-3F);
  return box.size();
}

bool hasExtent(const MeshConfig& config, const Vector3f& sizeMm) {
  const Vector3f found = extentOf(readModel(config).model);
  UNSCOPED_INFO(found.x() << " " << found.y() << " " << found.z());
  return length(found - sizeMm) < 1e-4F * length(sizeMm);
}

/// Returns the signed volume, which is positive if the triangles face outward.
double volumeOf(const Model& model) {
  double sum = 0;
  for (const Triangle& triangle : model.triangles) {
    const auto p = cornersOf(model.vertices, triangle, &ModelVertex::positionMm);
    sum += dot(areaVector(p), p[0]) / 6;
  }
  return sum;
}

/// Writes the tetrahedron as a glTF file. `more` holds the JSON members for its nodes and its one
/// material.
MeshConfig gltfWith(const std::string& more, const fs::path& folder = scratchFolder()) {
  Bytes buffer;
  appendValue(buffer, kCorners);
  appendValue(buffer, kFaces);
  // These are the UVs. In the JSON, component type 5126 is a float and 5123 is a 16-bit integer.
  appendValue(buffer, std::array<float, 8>{0, 0, 1, 0, 0, 1, 1, 1});
  writeFile(folder / "wedge.bin", buffer);
  return fileWith("wedge.gltf",
                  R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
    "buffers": [{"uri": "wedge.bin", "byteLength": 104}],
    "bufferViews": [{"buffer": 0, "byteLength": 104}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
      {"bufferView": 0, "byteOffset": 48, "componentType": 5123, "count": 12, "type": "SCALAR"},
      {"bufferView": 0, "byteOffset": 72, "componentType": 5126, "count": 4, "type": "VEC2"}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 2}, "indices": 1,
      "material": 0}]}],)" +
                      more + "}",
                  folder);
}

}  // namespace

TEST_CASE("glTF nodes translate, scale and mirror their meshes, in metres", "[mesh]") {
  const ModelFile file = readModel(gltfWith(R"("materials": [{}], "nodes": [
    {"scale": [0.001, 0.001, 0.001], "children": [1, 2]}, {"mesh": 0},
    {"mesh": 0, "scale": [-2, 1, 1], "translation": [-5, 0, 0]}])"));
  CHECK(length(extentOf(file.model) - Vector3f{125, 20, 10}) < 1e-3F);
  // The tetrahedron's volume is 40 * 20 * 10 / 6, and its mirrored copy is twice as large.
  CHECK(volumeOf(file.model) == Approx(3 * 8000.0 / 6));
  REQUIRE(file.files.size() == 2);
  CHECK(file.files[1].filename() == "wedge.bin");
  CHECK(mentions(file.notes.at(0), "125.0 mm"));
}

TEST_CASE("glTF texture transforms follow KHR_texture_transform", "[mesh]") {
  const fs::path folder = scratchFolder();
  fs::copy(writePng(2, 2, [](int, int) { return std::array<std::uint8_t, 4>{}; }),
           folder / "a b.png");
  const double rotation = GENERATE(0.0, 0.5);
  MeshConfig config =
      gltfWith(R"("nodes": [{"mesh": 0}], "extensionsUsed": ["KHR_texture_transform"],
    "images": [{"uri": "a%20b.png"}], "textures": [{"source": 0}],
    "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0, "extensions":
      {"KHR_texture_transform": {"offset": [0.1, 0.2], "scale": [2, 3], "rotation": )" +
                   std::to_string(rotation) + "}}}}}]",
               folder);
  config.sizeMm = 100;
  const Model model = readModel(config).model;
  CHECK(model.images.size() == 1);
  for (const ModelVertex& v : model.vertices) {
    // `uv` is the UV in the file, and `imageUv` is the transformed one that samples the image.
    CHECK(v.imageUv.x() ==
          Approx(0.1 + 2 * v.uv.x() * std::cos(rotation) + 3 * v.uv.y() * std::sin(rotation))
              .margin(1e-5));
    CHECK(v.imageUv.y() ==
          Approx(0.2 - 2 * v.uv.x() * std::sin(rotation) + 3 * v.uv.y() * std::cos(rotation))
              .margin(1e-5));
  }
}

TEST_CASE("each format's units and up axis are applied, unless the config overrides them",
          "[mesh]") {
  MeshConfig obj = fileWith("wedge.OBJ", kObj);
  CHECK(hasExtent(obj, {40, 20, 10}));
  obj.sizeMm = 80;
  obj.up = UpAxis::z;
  // `turnDeg` rotates the model about the vertical axis.
  obj.turnDeg = 90;
  CHECK(hasExtent(obj, {40, 20, 80}));
  // OBJ has no units, so a model of implausible size is scaled to the default of 150 mm.
  CHECK(hasExtent(fileWith("small.obj", "v 0 0 0\nv 2 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\n"),
                  {150, 75, 75}));

  std::string stl = "solid wedge\n";
  for (std::size_t i = 0; i < kFaces.size(); ++i) {
    const float* p = &kCorners[3 * kFaces[i]];
    stl +=
        fmt::format("{}vertex {} {} {}\n{}", i % 3 == 0 ? "facet normal 0 0 0\nouter loop\n" : "",
                    p[0], p[1], p[2], i % 3 == 2 ? "endloop\nendfacet\n" : "");
  }
  // An STL is taken to have Z up, so its Y and Z sizes are swapped.
  CHECK(hasExtent(fileWith("wedge.stl", stl + "endsolid wedge\n"), {40, 10, 20}));

  MeshConfig collada = fileWith("wedge.dae", R"(<?xml version="1.0"?>
    <COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
    <asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
    <library_geometries><geometry id="g"><mesh><source id="p">
      <float_array id="a" count="12">0 0 0 40 0 0 0 20 0 0 0 10</float_array>
      <technique_common><accessor source="#a" count="4" stride="3"><param name="X" type="float"/>
      <param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common>
      </source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
      <triangles count="4"><input semantic="VERTEX" source="#v" offset="0"/>
      <p>0 2 1 0 1 3 0 3 2 1 2 3</p></triangles></mesh></geometry></library_geometries>
    <library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node>
    </visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene>
    </COLLADA>)");
  CHECK(hasExtent(collada, {400, 100, 200}));
  collada.up = UpAxis::y;
  CHECK(hasExtent(collada, {400, 200, 100}));

  // This file has Z up, and its unit is an inch (2.54 cm).
  CHECK(hasExtent(fileWith("wedge.fbx", R"(; FBX 7.4.0 project file
FBXHeaderExtension: {
  FBXVersion: 7400
}
GlobalSettings: {
  Properties70: {
    P: "UpAxis", "int", "Integer", "",2
    P: "FrontAxis", "int", "Integer", "",1
    P: "FrontAxisSign", "int", "Integer", "",-1
    P: "UnitScaleFactor", "double", "Number", "",2.54
  }
}
Objects: {
  Geometry: 1, "Geometry::", "Mesh" {
    Vertices: *12 {
      a: 0,0,0,40,0,0,0,20,0,0,0,10
    }
    PolygonVertexIndex: *12 {
      a: 0,2,-2,0,1,-4,0,3,-3,1,2,-4
    }
  }
  Model: 2, "Model::wedge", "Mesh" {
    Version: 232
  }
}
Connections: {
  C: "OO",2,0
  C: "OO",1,2
}
)"),
                  {1016, 254, 508}));
}

TEST_CASE("a PLY's quads are triangulated, and its colours are read as sRGB", "[mesh]") {
  const Model model = readModel(fileWith("roof.ply", R"(ply
format ascii 1.0
element vertex 6
property float x
property float y
property float z
property uchar red
property uchar green
property uchar blue
element face 2
property list uchar int vertex_indices
end_header
0 0 0 255 128 0
0 0 50 255 128 0
20 20 50 255 128 0
20 20 0 255 128 0
40 0 50 255 128 0
40 0 0 255 128 0
4 0 1 2 3
4 3 2 4 5
)"))
                          .model;
  CHECK(model.triangles.size() == 4);
  // The sRGB byte 128 is 0.2159 in linear light.
  CHECK(model.vertices[0].color.y() == Approx(0.2159).margin(1e-3));
  // `painted` means that the colour comes from an image or from vertex colours, not from a
  // constant.
  CHECK(model.materials.at(0).source == ColorSource::painted);
}

TEST_CASE("an OBJ's texture dyes the felt the right way up, and survives packing", "[mesh]") {
  const fs::path folder = scratchFolder();
  const MeshConfig config = fileWith("wedge.obj",
                                     "mtllib wedge.mtl\nusemtl fur\n" + kObjCorners +
                                         "vt 0 0\nvt 1 0\nvt 0 1\nf 1/1 3/3 2/2\nf 1/1 2/2 4/3\n",
                                     folder);
  // The MTL file does not exist yet, so a note names it.
  CHECK(mentions(readModel(config).notes.at(0), "wedge.mtl"));
  // The image's path is from another computer, so the reader looks for its name beside the model.
  fileWith("wedge.mtl", "newmtl fur\nmap_Kd C:\\art\\fur.png\n", folder);
  const ModelFile withoutImage = readModel(config);
  CHECK(mentions(withoutImage.notes.at(0), "\"fur.png\" is missing"));
  CHECK(withoutImage.missing.back() == folder / "fur.png");
  // A file that is not an image must not be copied into the model, since it could hold anything.
  fileWith("fur.png", "private words", folder);
  CHECK(readModel(config).model.images.empty());

  const fs::path redOverBlue = writePng(8, 8, [](int, int y) {
    return y < 4 ? std::array<std::uint8_t, 4>{255, 0, 0, 255}
                 : std::array<std::uint8_t, 4>{0, 0, 255, 255};
  });
  fs::rename(redOverBlue, folder / "fur.png");
  const ModelFile file = readModel(config);
  CHECK(file.files == std::vector{folder / "wedge.obj", folder / "wedge.mtl", folder / "fur.png"});
  const Bytes packed = packModel(file.model);
  const Model again = readModel(fileWith("model.bin", std::string(asText(packed)))).model;
  CHECK((packModel(again) == packed));

  const PreparedMesh prepared = prepare(again);
  // Returns one RGB channel of the model's own colour, for a texel that is 0.1 mm wide.
  const auto dyeNear = [&](const Vector3f& pointMm, int channel) {
    const Surface& surface = *prepared.surface;
    return surface.modelAppearance(siteNear(surface, pointMm), 0.1)
        .value_or(ModelAppearance{})
        .dye[channel][0];
  };
  CHECK(dyeNear({-17, 5, -6}, 0) == Approx(1));
  CHECK(dyeNear({-17, -5, -6}, 2) == Approx(1));
  for (std::size_t size = 0; size < packed.size(); ++size)
    CHECK_THROWS_AS(unpackModel(ByteView(packed).first(size)), Error);
}

TEST_CASE("an invalid model is refused with the cause", "[mesh]") {
  const auto errorFor = [](const MeshConfig& config) {
    return errorOf([&] { readModel(config); });
  };
  CHECK(mentions(errorFor({}), "set mesh.file"));
  MeshConfig absent;
  absent.file = (scratchFolder() / "absent.glb").string();
  CHECK(mentions(errorFor(absent), "absent.glb: there is no such model file"));
  CHECK(mentions(errorFor(fileWith("a.blend", kObj)), ".gltf, .glb"));
  CHECK(mentions(errorFor(fileWith("a.obj", "")), "empty"));
  CHECK(mentions(errorFor(fileWith("a.obj", kObjCorners + "l 1 2\n")), "empty"));
  CHECK(mentions(errorFor(fileWith("a.obj", kObjCorners + "f 2 3 4\n")), "flat"));
  CHECK(mentions(errorFor(fileWith("a.obj", kObj + "f 1 2 9\n")), "broken"));
  CHECK(mentions(errorFor(fileWith("a.obj", kObj + "v nan 0 0\nf 1 2 5\n")), "not finite"));
  CHECK(mentions(errorFor(fileWith("a.glb", "glTF, it says, but no more")), "broken"));
  // glTF is in metres, so the unscaled tetrahedron is too large.
  CHECK(mentions(errorFor(gltfWith(R"("materials": [{}], "nodes": [{"mesh": 0}])")),
                 "40000 mm long"));

  for (const std::string format : {"ascii", "binary_little_endian"}) {
    const std::string ply = "ply\nformat " + format +
                            " 1.0\nelement vertex 3\nproperty float x\n"
                            "element face 2\nproperty list uchar int vertex_indices\n";
    CHECK(mentions(errorFor(fileWith("a.ply", ply)), "header has no end"));
    CHECK(mentions(errorFor(fileWith("a.ply", ply + "end_header\n0\n1\n2\n3 0 1 2\n")), "cut off"));
  }

  // A binary STL has an 80-byte header, a 4-byte count, and 50 bytes for each triangle.
  Bytes head(80);
  appendValue(head, std::uint32_t{4'000'001});
  const MeshConfig huge = fileWith("huge.stl", std::string(asText(head)));
  fs::resize_file(huge.file, 84 + 50 * 4'000'001);
  CHECK(mentions(errorFor(huge), "4000001 triangles, and the limit is 4000000"));
}

}  // namespace feltbake::test
