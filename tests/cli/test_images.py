import struct
import zlib

import numpy as np
import OpenImageIO as oiio
from PIL import Image

from support.programs import SMALL, ProgramTest, read_image, settings

# Four unlike quarters, so that any turn or flip shows.
QUARTERS = np.array([[[220, 40, 40], [40, 180, 60]], [[50, 60, 210], [128, 128, 128]]], np.uint8)
PICTURE = Image.fromarray(QUARTERS.repeat(32, 0).repeat(48, 1))


def linear(srgb):
    return np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


class Images(ProgramTest):
    def quarters_of(self, name):
        """The colours that the picture gives a swatch."""
        folder = self.bake("out", "--format", "exr", *settings(
            "mapping=tile", "felt.mottle=0", "felt.color=#000", f"felt.colorImage={name}"))
        return read_image(folder / "albedo.exr")[16::32, 16::32, :3]

    def write(self, name, pixels, kind, **attributes):
        spec = oiio.ImageSpec(pixels.shape[1], pixels.shape[0], pixels.shape[2], kind)
        spec.tile_width = spec.tile_height = attributes.pop("tile", 0)
        for key, value in attributes.items():
            spec.attribute(key, value)
        output = oiio.ImageOutput.create(name)
        output.open(str(self.dir / name), spec)
        output.write_image(pixels.astype(np.float32))
        output.close()

    def test_every_kind_of_file_gives_the_same_colours(self):
        PICTURE.save(self.dir / "plain.png")
        PICTURE.save(self.dir / "really a png.jpg", "PNG")
        PICTURE.quantize(4).save(self.dir / "palette.png", bits=2)
        PICTURE.save(self.dir / "progressive.jpg", quality=98, subsampling=0, progressive=True)
        PICTURE.convert("CMYK").save(self.dir / "cmyk.jpg", quality=98)
        PICTURE.convert("CMYK").save(self.dir / "cmyk.tif")
        PICTURE.save(self.dir / "lzw.tif", compression="tiff_lzw")
        PICTURE.resize((8400, 2000), Image.NEAREST).save(self.dir / "wide.png")
        pixels = np.asarray(PICTURE) / 255
        self.write("deep.png", pixels, "uint16")
        self.write("tiled.tif", pixels, "uint16", tile=32)
        self.write("half.exr", linear(pixels), "half")
        self.write("radiance.hdr", linear(pixels), "float")
        undo = [Image.FLIP_LEFT_RIGHT, Image.ROTATE_180, Image.FLIP_TOP_BOTTOM, Image.TRANSPOSE,
                Image.ROTATE_90, Image.TRANSVERSE, Image.ROTATE_270]
        for orientation, method in enumerate(undo, 2):
            exif = Image.Exif()
            exif[0x112] = orientation
            PICTURE.transpose(method).save(self.dir / f"exif{orientation}.jpg", quality=98, subsampling=0, exif=exif)
        for path in sorted(self.dir.iterdir()):
            with self.subTest(path.name):
                np.testing.assert_allclose(self.quarters_of(path.name), linear(QUARTERS / 255), atol=0.02)

    def test_grey_and_alpha(self):
        grey = PICTURE.convert("L")
        levels = linear(np.asarray(grey)[16::32, 24::48, None] / 255).repeat(3, 2)
        colours = linear(QUARTERS / 255)
        grey.save(self.dir / "grey.png")
        Image.merge("LA", [grey, Image.new("L", grey.size, 51)]).save(self.dir / "grey alpha.png")
        faint = Image.merge("RGBA", [*PICTURE.split(), Image.new("L", grey.size, 51)])
        faint.save(self.dir / "alpha.png")
        faint.save(self.dir / "alpha.tif")
        PICTURE.quantize(4).save(self.dir / "palette alpha.png", transparency=bytes([51] * 4))
        self.write("alpha.exr", np.dstack([linear(np.asarray(PICTURE) / 255), np.ones((64, 96))]) * 0.2, "half")
        for path in sorted(self.dir.iterdir()):
            with self.subTest(path.name):
                expected = (levels if "grey" in path.name else colours) * (0.2 if "alpha" in path.name else 1)
                np.testing.assert_allclose(self.quarters_of(path.name), expected, atol=0.01)

    def test_a_changed_image_is_baked_again(self):
        PICTURE.save(self.dir / "a.png")
        before = self.quarters_of("a.png")
        PICTURE.transpose(Image.FLIP_TOP_BOTTOM).save(self.dir / "a.png")
        np.testing.assert_array_equal(self.quarters_of("a.png"), before[::-1])
        self.assertEqual(len(list((self.dir / "out").glob("input-*"))), 1)

    def test_a_bad_image_is_refused_with_the_cause(self):
        noisy = Image.fromarray(np.random.default_rng(1).integers(0, 255, (200, 200, 3), np.uint8))
        for name in ["cut.png", "cut.jpg", "cut.tif"]:
            noisy.save(self.dir / name)
            (self.dir / name).write_bytes((self.dir / name).read_bytes()[:9000])
        noisy.save(self.dir / "other.gif")
        (self.dir / "empty.png").touch()
        png = (self.dir / "cut.png").read_bytes()
        header = b"IHDR" + struct.pack(">2I", 30000, 30000) + png[24:29]
        (self.dir / "huge.png").write_bytes(png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:])
        for name, cause in [("cut.png", "cut off"), ("cut.jpg", "cut off"), ("cut.tif", "cut off"),
                            ("other.gif", "not a PNG"), ("empty.png", "empty"), ("huge.png", "over the limit")]:
            with self.subTest(name):
                result = self.feltbake("bake", "-o", "out", *SMALL, *settings(f"decals.0.image={name}"), code=2)
                self.assert_refused(result, f"{name}: ")
                self.assertIn(cause, result.stderr)
