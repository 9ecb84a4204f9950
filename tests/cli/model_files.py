"""Builds small model files in every supported format. Most of them hold the same test octahedron."""
import base64
import io
import json
import struct
import zlib

import numpy as np
from PIL import Image

RED, GREEN, BLUE, YELLOW = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)
# These are the colours of the test texture's quarters: top left, top right, bottom left and bottom right.
QUARTERS = [RED, GREEN, BLUE, YELLOW]


def quarters_image(kind="PNG", alpha=255, **options):
    """Returns the test texture as an image file. It is 32 pixels square, with a different colour in each quarter."""
    pixels = np.array(QUARTERS, np.uint8).reshape(2, 2, 3).repeat(16, 0).repeat(16, 1)
    out = io.BytesIO()
    Image.fromarray(np.dstack([pixels, np.full((32, 32), alpha, np.uint8)])).save(out, kind, **options)
    return out.getvalue()


# The test octahedron is 100 mm wide. Seen from the front, its UVs show the whole texture upright; v points down.
POINTS = np.array([[50, 0, 0], [-50, 0, 0], [0, 50, 0], [0, -50, 0], [0, 0, 50], [0, 0, -50]], float)
FACES = np.array([[0, 2, 4], [2, 1, 4], [1, 3, 4], [3, 0, 4], [2, 0, 5], [1, 2, 5], [3, 1, 5], [0, 3, 5]])
UVS = 0.5 + POINTS[:, :2] * [0.01, -0.01]


def obj_text(header_lines="", points=POINTS, uvs=UVS, color=""):
    """Returns the octahedron as OBJ text. `header_lines` starts the file, and `color` is appended to each vertex."""
    return (header_lines + "".join(f"v {x} {y} {z}{color}\n" for x, y, z in points)
            + "".join(f"vt {u} {1 - v}\n" for u, v in uvs)
            + "".join("f " + " ".join(f"{i}/{i}" for i in face) + "\n" for face in FACES + 1))


def data_uri(data, kind="application/octet-stream"):
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


class Gltf:
    """Builds a glTF file of the textured octahedron. Tests modify `json`, or its parts, before they call write()."""
    TYPES = {"int8": 5120, "uint8": 5121, "int16": 5122, "uint16": 5123, "uint32": 5125, "float32": 5126}

    def __init__(self):
        self.data = b""
        self.texture_info = {"index": 0}
        self.material = {"name": "coat", "pbrMetallicRoughness": {"baseColorTexture": self.texture_info}}
        self.node = {"mesh": 0}
        self.json = {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [self.node], "accessors": [],
                     "bufferViews": [], "materials": [self.material], "textures": [{"source": 0}],
                     "images": [{"uri": data_uri(quarters_image(), "image/png")}]}
        self.attributes = {"POSITION": self.add_accessor(POINTS / 1000), "TEXCOORD_0": self.add_accessor(UVS)}
        self.primitive = {"attributes": self.attributes, "indices": self.add_accessor(FACES.ravel(), "uint16"),
                          "material": 0}
        self.mesh = {"primitives": [self.primitive]}
        self.json["meshes"] = [self.mesh]

    def add_buffer_view(self, data, **fields):
        """Appends bytes to the buffer, and returns the index of a new buffer view that covers them."""
        self.json["bufferViews"].append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data), **fields})
        self.data += data + bytes(-len(data) % 4)
        return len(self.json["bufferViews"]) - 1

    def add_accessor(self, values, dtype="float32", **fields):
        """Appends values to the buffer, and returns the index of a new accessor that reads them."""
        values = np.array(values).astype(dtype)
        width = values[0].size
        padding = bytes(-values[0].nbytes % 4 if width > 1 else 0)
        stride = {"byteStride": values[0].nbytes + len(padding)} if padding else {}
        view = self.add_buffer_view(b"".join(row.tobytes() + padding for row in values), **stride)
        self.json["accessors"].append({"bufferView": view, "count": len(values), "componentType": self.TYPES[dtype],
                                       "type": {1: "SCALAR", 16: "MAT4"}.get(width, f"VEC{width}"), **fields})
        return len(self.json["accessors"]) - 1

    def require_extension(self, extension):
        """Lists an extension as both used and required."""
        for key in ["extensionsUsed", "extensionsRequired"]:
            self.json.setdefault(key, []).append(extension)

    def write(self, path, uri=None):
        """Writes the .gltf file and returns its path. The buffer is embedded unless `uri` is given."""
        self.json["buffers"] = [{"byteLength": len(self.data), "uri": uri or data_uri(self.data)}]
        path.write_text(json.dumps(self.json))
        return path


def fbx_text(records, indent=""):
    """Encodes records as a text FBX file.

    Each record is a tuple (name, values, *children). Among the values, a list is an FBX array, and a string such as
    "Model::a" is an object's class and name.
    """
    def value(item):
        if isinstance(item, list):
            return f"*{len(item)} {{\n{indent}  a: {','.join(map(str, item))}\n{indent}}}"
        return f'"{item}"' if isinstance(item, str) else str(item)

    return "".join(f"{indent}{name}: {', '.join(map(value, values))}"
                   + (f" {{\n{fbx_text(children, indent + '  ')}{indent}}}\n" if children else "\n")
                   for name, values, *children in records)


def fbx_binary(records):
    """Encodes records, in the form that fbx_text() takes, as a binary FBX 7.4 file."""
    def value(item, is_id):
        if isinstance(item, list):
            kind = "i" if isinstance(item[0], int) else "d"
            packed = zlib.compress(struct.pack(f"<{len(item)}{kind}", *item))
            # An array's header has its element count, its encoding (1 is zlib) and its length in bytes.
            return kind.encode() + struct.pack("<3I", len(item), 1, len(packed)) + packed
        if isinstance(item, str):
            text = "\0\1".join(reversed(item.split("::"))).encode()
            return b"S" + struct.pack("<I", len(text)) + text
        kind, code = ("D", "d") if isinstance(item, float) else ("L", "q") if is_id else ("I", "i")
        return kind.encode() + struct.pack("<" + code, item)

    def encode_records(items, start):
        out = b""
        for name, values, *children in items:
            # In these records an integer is an object's ID, which takes 64 bits. "C" is a connection.
            body = b"".join(value(item, name in ["C", "Model", "Geometry", "Deformer"]) for item in values)
            # A record's header takes 13 bytes, and a list of records ends with a header that is all zeros.
            nested = encode_records(children, start + len(out) + 13 + len(name) + len(body)) if children else b""
            end = start + len(out) + 13 + len(name) + len(body) + len(nested)
            out += struct.pack("<3IB", end, len(values), len(body), len(name)) + name.encode() + body + nested
        return out + bytes(13)

    # The 27-byte header ends with the version, 7400. A footer of 160 zeros follows the records.
    return b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", 7400) + encode_records(records, 27) + bytes(160)


def ply(face_properties="", face=lambda f: [], header_lines="", order=None):
    """Returns the octahedron as a PLY file.

    `face_properties` declares extra properties of a face, and `face(indices)` returns their values. `order` is the byte
    order of a binary file, "<" or ">", or None for text. A binary file stores integers as single bytes.
    """
    kind = {None: "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header = (f"ply\nformat {kind} 1.0\n{header_lines}"
              "element vertex 6\nproperty float x\nproperty float y\nproperty float z\n"
              f"element face 8\nproperty list uchar uchar vertex_indices\n{face_properties}end_header\n")
    rows = POINTS.tolist() + [[3, *f, *face(f)] for f in FACES.tolist()]
    if order:
        return header.encode() + b"".join(struct.pack(order + "fB"[isinstance(n, int)], n) for row in rows for n in row)
    return (header + "".join(" ".join(map(str, row)) + "\n" for row in rows)).encode()


def binary_stl(title, attributes):
    """Returns the octahedron as a binary STL file, with Z up and its front toward -Y.

    `attributes` has each triangle's 16-bit attribute word, in which some programs store a colour.
    """
    corners = POINTS[FACES] @ [[1, 0, 0], [0, 0, 1], [0, -1, 0]]
    # After the title and the triangle count, each triangle has a normal (left as zero), corners and attributes.
    return title.ljust(80) + struct.pack("<I", 8) + b"".join(
        struct.pack("<12fH", 0, 0, 0, *face.reshape(-1), word) for face, word in zip(corners, attributes))


def fbx_rig(blend_percent):
    """Returns the FBX records of a skinned octahedron, in millimetres, nested under two empty nodes.

    The mesh and both bones are all named Head. The second bone controls the top vertex, and is 40 mm higher than in the
    bind pose. A blend shape with the weight `blend_percent` doubles the width at 100%.
    """
    def model(number, kind, y):
        """Returns a node with the ID `number`, which is `y` mm above its parent."""
        # 232 is the usual version of a Model record, and "P" is one property.
        return ("Model", [number, "Model::Head", kind], ("Version", [232]),
                ("Properties70", [], ("P", ["Lcl Translation", "Lcl Translation", "", "A", 0.0, y, 0.0])))

    def translation_y(y):
        return [1.0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1]

    def cluster(number, vertices, bound_y):
        """Binds `vertices` to a bone whose bind pose is at the height `bound_y`. The mesh is at 30 mm."""
        return ("Deformer", [number, "SubDeformer::", "Cluster"], ("Indexes", [vertices]),
                ("Weights", [[1.0] * len(vertices)]),
                ("Transform", [translation_y(30 - bound_y)]), ("TransformLink", [translation_y(bound_y)]))

    return [
        ("FBXHeaderExtension", [], ("FBXVersion", [7400])),
        ("GlobalSettings", [], ("Properties70", [], ("P", ["UnitScaleFactor", "double", "Number", "", 0.1]))),
        ("Objects", [],
         ("Geometry", [1, "Geometry::", "Mesh"], ("Vertices", [POINTS.reshape(-1).tolist()]),
          # FBX marks the last corner of a polygon by storing -index - 1.
          ("PolygonVertexIndex", [(FACES * [1, 1, -1] - [0, 0, 1]).reshape(-1).tolist()])),
         model(2, "Null", 10.0), model(3, "Null", 20.0), model(4, "Mesh", 0.0),
         model(5, "LimbNode", 5.0), model(6, "LimbNode", 60.0),
         ("Deformer", [7, "Deformer::", "Skin"], ("Version", [101])),
         cluster(8, [0, 1, 3, 4, 5], 5), cluster(9, [2], 25),
         ("Deformer", [10, "Deformer::", "BlendShape"], ("Version", [100])),
         ("Deformer", [11, "SubDeformer::wide", "BlendShapeChannel"], ("DeformPercent", [blend_percent])),
         ("Geometry", [12, "Geometry::wide", "Shape"], ("Indexes", [[0, 1]]),
          ("Vertices", [[50.0, 0, 0, -50, 0, 0]]), ("Normals", [[0.0] * 6]))),
        # Each pair of object IDs links a child to its parent. ID 0 is the root of the scene.
        ("Connections", [], *[("C", ["OO", child, parent]) for child, parent in [
            (2, 0), (3, 2), (4, 3), (1, 4), (5, 0), (6, 5), (7, 1), (8, 7), (9, 7), (5, 8), (6, 9), (10, 1), (11, 10),
            (12, 11)]])]


def collada_rigs():
    """Returns a Collada file in which two skeletons share one skin.

    The second skeleton is 200 mm to the right, and its Head joint is 40 mm higher.
    """
    def source(name, array, values, stride, params):
        words = " ".join(map(str, values))
        return (f'<source id="{name}"><{array} id="{name}-a" count="{len(values)}">{words}</{array}><technique_common>'
                f'<accessor source="#{name}-a" count="{len(values) // stride}" stride="{stride}">'
                + "".join(f'<param name="{n}" type="{kind}"/>' for n, kind in params)
                + "</accessor></technique_common></source>")

    def rig(name, x, y):
        return (f'<node id="{name}-mesh" name="Head"><instance_controller url="#skin"><skeleton>#{name}</skeleton>'
                f'</instance_controller></node><node id="{name}" sid="Root" type="JOINT"><translate>{x} 0 0</translate>'
                f'<node sid="Head" type="JOINT"><translate>0 {y} 0</translate></node></node>')

    # These are the inverse bind matrices of Root and Head. In the bind pose, Head is 20 mm above Root.
    binds = np.array([np.eye(4), np.eye(4)])
    binds[1, 1, 3] = -20
    return f"""<?xml version="1.0"?><COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
    <asset><unit meter="0.001"/></asset><library_geometries><geometry id="g"><mesh>
    {source("p", "float_array", POINTS.reshape(-1), 3, [(axis, "float") for axis in "XYZ"])}
    <vertices id="v"><input semantic="POSITION" source="#p"/></vertices><triangles count="8">
    <input semantic="VERTEX" source="#v" offset="0"/><p>{" ".join(map(str, FACES.reshape(-1)))}</p></triangles>
    </mesh></geometry></library_geometries><library_controllers><controller id="skin"><skin source="#g">
    {source("j", "Name_array", ["Root", "Head"], 1, [("JOINT", "name")])}
    {source("b", "float_array", binds.reshape(-1), 16, [("TRANSFORM", "float4x4")])}
    {source("w", "float_array", [1], 1, [("WEIGHT", "float")])}
    <joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>
    <vertex_weights count="6"><input semantic="JOINT" source="#j" offset="0"/>
    <input semantic="WEIGHT" source="#w" offset="1"/><vcount>1 1 1 1 1 1</vcount><v>0 0 0 0 1 0 0 0 0 0 0 0</v>
    </vertex_weights></skin></controller></library_controllers><library_visual_scenes>
    <visual_scene id="s">{rig("a", 0, 20)}{rig("c", 200, 60)}</visual_scene></library_visual_scenes>
    <scene><instance_visual_scene url="#s"/></scene></COLLADA>"""
