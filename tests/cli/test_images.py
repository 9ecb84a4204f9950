"""Checks that every supported image format is read with the right colours, and that bad images are refused.

Each image colours a swatch, which is a flat square of felt. The second argument of files.psd() is the colour mode: 1
for greyscale, 3 for RGB, 4 for CMYK or 9 for Lab. That of files.tiff() is the photometric interpretation: 5 for CMYK, 8
for CIELab or 9 for ICCLab. A TIFF's `alpha` is 0 for an unspecified channel, 1 for premultiplied alpha or 2 for
straight alpha.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. SMALL is a list of --set flags
that make a bake quick. `code` is the expected exit code, and 2 means invalid input.
"""
import base64
import io
import struct
import zlib
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
from PIL import Image

from cli import image_files as files
from cli.image_files import srgb_to_linear
from support.programs import SMALL, ProgramTest, read_image, settings

# The test image has four different quarters, so that any rotation or flip is detected.
QUARTERS = np.array([[[220, 40, 40], [40, 180, 60]], [[50, 60, 210], [128, 128, 128]]], np.uint8)
IMAGE = Image.fromarray(QUARTERS.repeat(32, 0).repeat(48, 1))
LINEAR_RGB = srgb_to_linear(np.asarray(IMAGE) / 255)  # The test image in linear sRGB.
PLAIN_SWATCH = settings("mapping=tile", "felt.mottle=0", "felt.color=#000")  # A black swatch with no colour variation.


def to_uint8(values):
    """Converts values from 0 to 1 into 8-bit levels."""
    return np.round(values * 255).astype(np.uint8)


def named_channels(pixels, names, prefix=""):
    """Splits an image into a dictionary of EXR channels, one for each letter of `names`."""
    return {prefix + name: pixels[..., c] for c, name in enumerate(names)}


def svg(body, size='viewBox="0 0 6 4"'):
    return f'<?xml version="1.0"?>\n<!-- a logo -->\n<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'


class Images(ProgramTest):
    def baked_quarters(self, name):
        """Bakes a swatch with the file as its colour image, and returns the linear albedo of its four quarters."""
        folder = self.bake("out", "--format", "exr", *PLAIN_SWATCH, *settings(f"felt.colorImage={name}"))
        return read_image(folder / "albedo.exr")[16::32, 16::32, :3]

    def assert_all_files_match(self, expected, tolerance):
        """Asserts that every file in the test's folder bakes to the sRGB levels `expected`."""
        for path in sorted(self.dir.glob("*.*")):
            with self.subTest(path.name):
                np.testing.assert_allclose(files.linear_to_srgb(self.baked_quarters(path.name)) * 255, expected,
                                           atol=tolerance)

    def write_file(self, name, data):
        (self.dir / name).write_bytes(data.encode() if isinstance(data, str) else data)

    def png(self, pixels, **chunks):
        """Returns a PNG file of `pixels`, which run from 0 to 1, with extra chunks."""
        file = io.BytesIO()
        Image.fromarray(to_uint8(pixels)).save(file, "PNG")
        return files.with_chunks(file.getvalue(), **chunks)

    def write_with_oiio(self, name, pixels, kind, **attributes):
        """Writes an image with OpenImageIO. `kind` is the pixel type, such as "uint16" or "half"."""
        spec = oiio.ImageSpec(pixels.shape[1], pixels.shape[0], pixels.shape[2], kind)
        spec.tile_width = spec.tile_height = attributes.pop("tile", 0)
        for key, value in attributes.items():
            spec.attribute(key, value)
        output = oiio.ImageOutput.create(name)
        output.open(str(self.dir / name), spec)
        output.write_image(pixels.astype(np.float32))
        output.close()

    def test_every_kind_of_file_gives_the_same_colours(self):
        IMAGE.save(self.dir / "plain.png")
        IMAGE.save(self.dir / "really a png.jpg", "PNG")
        IMAGE.quantize(4).save(self.dir / "palette.png", bits=2)
        IMAGE.save(self.dir / "progressive.jpg", quality=98, subsampling=0, progressive=True)
        IMAGE.convert("CMYK").save(self.dir / "cmyk.jpg", quality=98)
        IMAGE.convert("CMYK").save(self.dir / "cmyk.tif")
        IMAGE.save(self.dir / "lzw.tif", compression="tiff_lzw")
        IMAGE.resize((8400, 2000), Image.NEAREST).save(self.dir / "wide.png")
        pixels = np.asarray(IMAGE) / 255
        # In these file names, "deep" means 16 bits per channel.
        self.write_with_oiio("deep.png", pixels, "uint16")
        self.write_with_oiio("tiled.tif", pixels, "uint16", tile=32)
        self.write_with_oiio("half.exr", srgb_to_linear(pixels), "half")
        self.write_with_oiio("radiance.hdr", srgb_to_linear(pixels), "float")
        IMAGE.save(self.dir / "lossless.webp", lossless=True)
        IMAGE.quantize(4).save(self.dir / "moving.gif", save_all=True, append_images=[IMAGE.rotate(180)])
        IMAGE.save(self.dir / "plain.bmp")
        # This BMP's fourth byte is all zeros, which is padding and not alpha.
        Image.merge("RGBA", [*IMAGE.split(), Image.new("L", IMAGE.size)]).save(self.dir / "padded.bmp")
        IMAGE.save(self.dir / "plain.tga")
        IMAGE.save(self.dir / "packed.tga", compression="tga_rle", orientation=1)
        self.write_file("plain.psd", files.psd(np.asarray(IMAGE), 3))
        # The fourth channel is a saved selection, which must not be read as alpha.
        self.write_file("selection.psd", files.psd(np.dstack([IMAGE, np.zeros((64, 96), np.uint8)]), 3, rle=True))
        self.write_file("deep.psd", files.psd(np.asarray(IMAGE).astype(np.uint16) * 257, 3, rle=True))
        self.write_file("cmyk.psd", files.psd(255 - np.asarray(IMAGE.convert("CMYK")), 4))
        boxes = "".join(f'<rect x="{i % 2 * 3}" y="{i // 2 * 2}" width="3" height="2" fill="rgb{tuple(c.tolist())}"/>'
                        for i, c in enumerate(QUARTERS.reshape(4, 3)))
        self.write_file("boxed.svg", svg(boxes))
        self.write_file("sized.svg", svg(boxes + "<text> </text>", 'width="6" height="4"'))
        self.write_file("bare.svg", svg(boxes, ""))
        self.write_file("embedded.svg", svg('<image width="6" height="4" href="data:image/png;base64,' +
                                            base64.b64encode(self.png(pixels)).decode() + '"/>'))
        # These transforms are the inverses of EXIF orientations 2 to 8. Tag 0x112 is the orientation.
        inverse_transforms = [Image.FLIP_LEFT_RIGHT, Image.ROTATE_180, Image.FLIP_TOP_BOTTOM, Image.TRANSPOSE,
                              Image.ROTATE_90, Image.TRANSVERSE, Image.ROTATE_270]
        for orientation, method in enumerate(inverse_transforms, 2):
            exif = Image.Exif()
            exif[0x112] = orientation
            IMAGE.transpose(method).save(self.dir / f"exif{orientation}.jpg", quality=98, subsampling=0, exif=exif)
        for kind, options in [("png", {}), ("webp", {"lossless": True})]:
            IMAGE.transpose(method).save(self.dir / f"exif.{kind}", exif=exif, **options)
        IMAGE.transpose(method).convert("CMYK").save(self.dir / "exif cmyk.jpg", quality=98, exif=exif)
        for path in sorted(self.dir.iterdir()):
            with self.subTest(path.name):
                np.testing.assert_allclose(self.baked_quarters(path.name), srgb_to_linear(QUARTERS / 255), atol=0.02)

    def test_greyscale_and_alpha_are_read_from_every_format(self):
        grey = IMAGE.convert("L")
        levels = srgb_to_linear(np.asarray(grey)[16::32, 24::48, None] / 255).repeat(3, 2)
        colours = srgb_to_linear(QUARTERS / 255)
        grey.save(self.dir / "grey.png")
        # An alpha of 51 is 0.2. The felt is black, so the baked colour is 0.2 times the image's.
        Image.merge("LA", [grey, Image.new("L", grey.size, 51)]).save(self.dir / "grey alpha.png")
        translucent = Image.merge("RGBA", [*IMAGE.split(), Image.new("L", grey.size, 51)])
        translucent.save(self.dir / "alpha.png")
        translucent.save(self.dir / "alpha.tif")
        IMAGE.quantize(4).save(self.dir / "palette alpha.png", transparency=bytes([51] * 4))
        translucent.save(self.dir / "alpha.webp", lossless=True)
        translucent.save(self.dir / "alpha.tga")
        Image.merge("LA", [grey, translucent.getchannel("A")]).save(self.dir / "grey alpha.tif")
        inks = np.dstack([IMAGE.convert("CMYK"), translucent.getchannel("A")])
        self.write_file("cmyk alpha.tif", files.tiff(inks, 5, alpha=2))
        self.write_file("cmyk alpha premultiplied.tif", files.tiff(
            (inks * (257 * np.array([0.2] * 4 + [1]))).astype(np.uint16), 5, alpha=1))
        # This file's fifth channel is a spot colour, which must not be read as alpha.
        self.write_file("cmyk spot.tif", files.tiff(inks, 5, alpha=0))
        # Photoshop stores its merged image already blended over white.
        over_white = np.asarray(translucent) * (0.2, 0.2, 0.2, 1) + (204, 204, 204, 0)
        self.write_file("alpha.psd", files.psd(np.round(over_white).astype(np.uint8), 3, transparent=True))
        grey_over_white = np.dstack([np.asarray(grey) * 0.2 + 204,
                                     translucent.getchannel("A")]).round().astype(np.uint8)
        self.write_file("grey alpha.psd", files.psd(grey_over_white, 1, transparent=True, zipped_layer=True))
        self.write_file("alpha.svg", svg('<image opacity="0.2" width="6" height="4" href="data:image/png;base64,' +
                                         base64.b64encode(self.png(np.asarray(IMAGE) / 255)).decode() + '"/>'))
        self.write_with_oiio("alpha.exr", np.dstack([srgb_to_linear(np.asarray(IMAGE) / 255), np.ones((64, 96))]) * 0.2,
                             "half")
        for path in sorted(self.dir.iterdir()):
            with self.subTest(path.name):
                expected = (levels if "grey" in path.name else colours) * (0.2 if "alpha" in path.name else 1)
                np.testing.assert_allclose(self.baked_quarters(path.name), expected, atol=0.01)

    def test_one_bit_tiffs_are_read(self):
        levels = np.array([[255, 0], [0, 255]], np.uint8)
        image = Image.fromarray(levels.repeat(32, 0).repeat(45, 1)).convert("1")
        for compression in ["raw", "packbits", "group4"]:
            image.save(self.dir / f"{compression}.tif", compression=compression)
        image.save(self.dir / "white is zero.tif", tiffinfo={262: 0})  # Tag 262 is PhotometricInterpretation.
        self.assert_all_files_match(levels[..., None].repeat(3, 2), tolerance=1)

    def test_the_transparent_index_of_a_gif_is_honoured(self):
        image = IMAGE.quantize(4)
        image.save(self.dir / "a.gif", transparency=image.getpixel((0, 0)))
        self.assert_all_files_match(QUARTERS * [[[0], [1]], [[1], [1]]], tolerance=1)

    def test_profiles_gamma_and_primaries_are_honoured(self):
        wide = files.convert_primaries(LINEAR_RGB, files.P3)
        profile = files.rgb_profile(files.P3, gamma=1.75)
        stored = Image.fromarray(to_uint8(wide ** (1 / 1.75)))
        # The stored levels differ enough that ignoring the profile would fail the test.
        self.assertGreater(abs(np.asarray(stored).astype(int) - IMAGE).max(), 20)
        for kind, options in [("png", {}), ("tif", {}), ("webp", {"lossless": True}),
                              ("jpg", {"quality": 100, "subsampling": 0})]:
            stored.save(self.dir / f"profile.{kind}", icc_profile=profile, **options)
        # Photoshop resource 1039 is the ICC profile.
        self.write_file("profile.psd", files.psd(np.asarray(stored), 3, resources={1039: profile}))
        self.write_file("gamma.png", self.png(LINEAR_RGB ** 0.7, gAMA=struct.pack(">I", 70000)))
        # PNG stores 100000 / gamma, so 45455 is a gamma of 2.2, which is treated as sRGB.
        self.write_file("meant as srgb.png", self.png(files.linear_to_srgb(LINEAR_RGB), gAMA=struct.pack(">I", 45455)))
        red, green, blue, white = np.round(np.reshape(files.P3, (4, 2)) * 1e5)
        self.write_file("primaries.png", self.png(wide ** 0.5, gAMA=struct.pack(">I", 50000),
                                                  cHRM=np.array([white, red, green, blue], ">u4").tobytes()))
        # These code points mean Display P3 primaries, the sRGB transfer function, RGB and full range.
        self.write_file("code points.png", self.png(files.linear_to_srgb(wide), cICP=bytes([12, 13, 0, 1])))
        self.write_file("acescg.exr", files.exr(
            named_channels(files.convert_primaries(LINEAR_RGB, files.ACESCG), "RGB"), primaries=files.ACESCG))
        self.write_file("xyz.exr", files.exr(named_channels(LINEAR_RGB @ files.rgb_to_xyz_matrix(files.SRGB).T, "RGB"),
                                             primaries=(1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3)))
        self.assert_all_files_match(QUARTERS, tolerance=3)

    def test_a_grey_profile_is_honoured_for_colour_but_not_for_density(self):
        grey = Image.new("L", (8, 8), 128)
        grey.save(self.dir / "profile.png", icc_profile=files.grey_profile(gamma=1))
        self.write_file("gamma.png", self.png(np.asarray(grey) / 255, gAMA=struct.pack(">I", 100000)))
        # With a gamma of 1, level 128 is a linear 0.5, which is level 188 in sRGB.
        self.assert_all_files_match(188, tolerance=1)
        grey.save(self.dir / "plain.png")
        plain, *others = [
            read_image(self.bake("out", *settings(f"felt.densityImage={name}.png")) / "fiberDensity.exr")
            for name in ["plain", "profile", "gamma"]]
        np.testing.assert_array_equal(others, [plain, plain])

    def test_lab_images_are_converted_to_srgb(self):
        d65 = files.rgb_to_xyz_matrix(files.SRGB).sum(1)
        for name, values, white in [("d50", files.lab(LINEAR_RGB), None),
                                    ("d65", files.lab(LINEAR_RGB, d65), files.SRGB[6:])]:
            samples = np.round(values * (2.55, 1, 1)).astype(int).astype("u1")
            self.write_file(f"{name}.tif", files.tiff(samples, 8, white=white))
            self.write_file(f"{name} deep.tif", files.tiff((values * (655.35, 256, 256)).astype(int).astype("u2"), 8,
                                                           white=white))
        offset = np.round(files.lab(LINEAR_RGB) * (2.55, 1, 1) + (0, 128, 128)).astype(np.uint8)
        self.write_file("icc.tif", files.tiff(offset, 9))
        self.write_file("lab.psd", files.psd(offset, 9))
        self.assert_all_files_match(QUARTERS, tolerance=4)

    def test_cmyk_is_converted_with_its_icc_profile(self):
        colours = np.array([[0, 160, 220], [220, 40, 130], [245, 230, 60]])
        profile = files.cmyk_profile(srgb_to_linear(colours / 255))
        inks = np.diag([255, 255, 255, 0]).astype(np.uint8).reshape(2, 2, 4).repeat(32, 0).repeat(32, 1)
        image = Image.frombytes("CMYK", (64, 64), inks.tobytes())
        image.save(self.dir / "a.jpg", icc_profile=profile, quality=100)
        image.save(self.dir / "a.tif", icc_profile=profile)
        self.write_file("a.psd", files.psd(255 - inks, 4, resources={1039: profile}))
        self.assert_all_files_match(np.vstack([colours, [255] * 3]).reshape(2, 2, 3), tolerance=4)

    def test_exr_layers_data_windows_and_subsampled_chroma_are_read(self):
        ones = np.ones_like(LINEAR_RGB)
        self.write_file("layers.exr", files.exr(named_channels(ones, "RGB", "View.AO.")
                                                | named_channels(LINEAR_RGB, "RGB", "View.Combined.")
                                                | named_channels(ones, "Z", "View.Depth.")))
        self.write_file("extras.exr", files.exr(named_channels(ones, "RGB", "Albedo.")
                                                | named_channels(LINEAR_RGB, "RGB") | named_channels(ones, "Z")))
        overscan = np.pad(LINEAR_RGB, ((70, 9), (50, 3), (0, 0)), constant_values=1)
        self.write_file("overscan.exr", files.exr(named_channels(overscan, "RGB"), display=(-20, 5, 75, 68),
                                                  origin=(-70, -65)))
        self.write_with_oiio("tiled.exr", LINEAR_RGB, "half", tile=48)
        luminance = LINEAR_RGB @ files.rgb_to_xyz_matrix(files.SRGB)[1]
        chroma = (LINEAR_RGB / luminance[..., None] - 1)[::2, ::2]
        self.write_file("chroma.exr", files.exr({"Y": luminance, "RY": chroma[..., 0], "BY": chroma[..., 2]}))
        self.assert_all_files_match(QUARTERS, tolerance=2)
        self.write_file("crop.exr", files.exr(named_channels(LINEAR_RGB[32:, :48], "RGB"), display=(0, 0, 95, 63),
                                              origin=(0, 32)))
        np.testing.assert_allclose(self.baked_quarters("crop.exr"),
                                   srgb_to_linear(QUARTERS / 255) * [[[0], [0]], [[1], [0]]],
                                   atol=0.01)

    def test_heic_and_avif(self):
        if "heif" not in oiio.get_string_attribute("input_format_list").split(","):
            self.skipTest("this OpenImageIO reads neither")
        # These files hold IMAGE. They are checked in because a system may have the decoders but not the encoders.
        for name in ["quarters.heic", "quarters.avif"]:
            with self.subTest(name):
                found = self.baked_quarters(Path(__file__).resolve().parent / "heif" / name)
                np.testing.assert_allclose(found, srgb_to_linear(QUARTERS / 255), atol=0.03)

    def test_openimageio_is_loaded_only_for_formats_that_need_it(self):
        # This makes the dynamic linker name each library that it loads, on stderr.
        log = {"LD_DEBUG": "files"}
        IMAGE.save(self.dir / "a.png")
        IMAGE.save(self.dir / "a.jpg")
        bake = ["bake", "-o", "out", "--format", "ktx2,exr,png", *SMALL, "--set"]
        self.assertNotIn("OpenImageIO", self.feltbake(*bake, "decals.0.image=a.png", env=log).stderr)
        self.assertNotIn("OpenImageIO", self.feltbake("verify", "out", env=log).stderr)
        self.assertIn("OpenImageIO", self.feltbake(*bake, "decals.0.image=a.jpg", env=log).stderr)
        self.write_with_oiio("a.exr", LINEAR_RGB, "half")
        self.assertIn("OpenImageIO", self.feltbake(*bake, "decals.0.image=a.exr", env=log).stderr)
        # A baked PNG has an sRGB chunk only if it holds colour.
        self.assertIn(b"sRGB", (self.dir / "out/albedo.png").read_bytes()[:200])
        self.assertNotIn(b"sRGB", (self.dir / "out/roughness.png").read_bytes()[:200])

    def test_a_changed_image_is_baked_again(self):
        IMAGE.save(self.dir / "a.png")
        before = self.baked_quarters("a.png")
        IMAGE.transpose(Image.FLIP_TOP_BOTTOM).save(self.dir / "a.png")
        np.testing.assert_array_equal(self.baked_quarters("a.png"), before[::-1])
        self.assertEqual(len(list((self.dir / "out").glob("input-*"))), 1)

    def test_a_bad_image_is_refused_with_the_cause(self):
        noisy = Image.fromarray(np.random.default_rng(1).integers(0, 255, (200, 200, 3), np.uint8))
        truncated = [f"cut.{kind}" for kind in "png jpg tif webp gif bmp tga exr psd".split()] + ["cut cmyk.jpg"]
        for name in truncated[:7]:
            noisy.save(self.dir / name)
        self.write_file("cut.exr", files.exr(named_channels(LINEAR_RGB, "RGB")))
        self.write_file("cut.psd", files.psd(np.asarray(noisy), 3))
        noisy.convert("CMYK").save(self.dir / "cut cmyk.jpg")
        for name in truncated:
            self.write_file(name, (self.dir / name).read_bytes()[:9000])
        for kind in ["pdf", "eps", "ico", "ppm", "jp2"]:
            noisy.save(self.dir / f"other.{kind}")
        noisy.save(self.dir / "profile.jpg", icc_profile=b"nonsense" * 30)
        # This file exists, but an SVG must not be able to read other files through a link.
        noisy.save(self.dir / "secret.png")
        self.write_file("link.svg", svg('<image width="6" height="4" href="secret.png"/>'))
        self.write_file("text.svg", svg("<text><tspan>Club</tspan></text>"))
        self.write_file("cut.svg", svg("<rect/>")[:-4])
        self.write_file("passes.exr", files.exr(named_channels(LINEAR_RGB, "RGB", "AO.")
                                                | named_channels(LINEAR_RGB, "RGB", "Emit.")))
        # Photoshop resource 1057 says that the file has no merged image.
        self.write_file("blank.psd", files.psd(np.asarray(noisy), 3, resources={1057: bytes([0, 0, 0, 1, 0])}))
        (self.dir / "empty.png").touch()
        png = (self.dir / "cut.png").read_bytes()
        # Replace the size in the PNG's IHDR chunk, and recompute that chunk's checksum.
        header = b"IHDR" + struct.pack(">2I", 30000, 30000) + png[24:29]
        (self.dir / "huge.png").write_bytes(png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:])
        for name, cause in [(name, "cut off") for name in [*truncated, "cut.svg"]] + [
                ("empty.png", "empty"), ("huge.png", "over the limit"), ("other.pdf", "PDF"), ("other.eps", "EPS"),
                ("other.ico", "ICO"), ("other.ppm", "Netpbm"),
                ("other.jp2", "JPEG 2000 file, which is not read; convert"),
                ("profile.jpg", "ICC profile"), ("link.svg", 'links to "secret.png"'), ("text.svg", "outlines"),
                ("passes.exr", "(AO, Emit)"), ("blank.psd", "Maximize Compatibility")]:
            with self.subTest(name):
                result = self.feltbake("bake", "-o", "out", *SMALL, *settings(f"decals.0.image={name}"), code=2)
                self.assert_refused(result, f"{name}: ")
                self.assertIn(cause, result.stderr)
