import base64
import io
import struct
import zlib
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
from PIL import Image

from cli import image_files as files
from cli.image_files import linear
from support.programs import SMALL, ProgramTest, read_image, settings

# Four unlike quarters, so that any turn or flip shows.
QUARTERS = np.array([[[220, 40, 40], [40, 180, 60]], [[50, 60, 210], [128, 128, 128]]], np.uint8)
PICTURE = Image.fromarray(QUARTERS.repeat(32, 0).repeat(48, 1))
LIGHT = linear(np.asarray(PICTURE) / 255)
FLAT = settings("mapping=tile", "felt.mottle=0", "felt.color=#000")


def bytes_of(values):
    return np.round(values * 255).astype(np.uint8)


def planes(pixels, names, prefix=""):
    return {prefix + name: pixels[..., c] for c, name in enumerate(names)}


def svg(body, size='viewBox="0 0 6 4"'):
    return f'<?xml version="1.0"?>\n<!-- a logo -->\n<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'


class Images(ProgramTest):
    def quarters_of(self, name):
        """The colours that the picture gives a swatch."""
        folder = self.bake("out", "--format", "exr", *FLAT, *settings(f"felt.colorImage={name}"))
        return read_image(folder / "albedo.exr")[16::32, 16::32, :3]

    def check_each(self, expected, levels):
        """Every file in the folder, against sRGB levels."""
        for path in sorted(self.dir.glob("*.*")):
            with self.subTest(path.name):
                np.testing.assert_allclose(files.encoded(self.quarters_of(path.name)) * 255, expected, atol=levels)

    def put(self, name, data):
        (self.dir / name).write_bytes(data.encode() if isinstance(data, str) else data)

    def png(self, pixels, **chunks):
        file = io.BytesIO()
        Image.fromarray(bytes_of(pixels)).save(file, "PNG")
        return files.with_chunks(file.getvalue(), **chunks)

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
        PICTURE.save(self.dir / "lossless.webp", lossless=True)
        PICTURE.quantize(4).save(self.dir / "moving.gif", save_all=True, append_images=[PICTURE.rotate(180)])
        PICTURE.save(self.dir / "plain.bmp")
        Image.merge("RGBA", [*PICTURE.split(), Image.new("L", PICTURE.size)]).save(self.dir / "padded.bmp")
        PICTURE.save(self.dir / "plain.tga")
        PICTURE.save(self.dir / "packed.tga", compression="tga_rle", orientation=1)
        self.put("plain.psd", files.psd(np.asarray(PICTURE), 3))
        self.put("selection.psd", files.psd(np.dstack([PICTURE, np.zeros((64, 96), np.uint8)]), 3, packed=True))
        self.put("deep.psd", files.psd(np.asarray(PICTURE).astype(np.uint16) * 257, 3, packed=True))
        self.put("cmyk.psd", files.psd(255 - np.asarray(PICTURE.convert("CMYK")), 4))
        boxes = "".join(f'<rect x="{i % 2 * 3}" y="{i // 2 * 2}" width="3" height="2" fill="rgb{tuple(c.tolist())}"/>'
                        for i, c in enumerate(QUARTERS.reshape(4, 3)))
        self.put("boxed.svg", svg(boxes))
        self.put("sized.svg", svg(boxes + "<text> </text>", 'width="6" height="4"'))
        self.put("bare.svg", svg(boxes, ""))
        self.put("embedded.svg", svg('<image width="6" height="4" href="data:image/png;base64,' +
                                     base64.b64encode(self.png(pixels)).decode() + '"/>'))
        undo = [Image.FLIP_LEFT_RIGHT, Image.ROTATE_180, Image.FLIP_TOP_BOTTOM, Image.TRANSPOSE,
                Image.ROTATE_90, Image.TRANSVERSE, Image.ROTATE_270]
        for orientation, method in enumerate(undo, 2):
            exif = Image.Exif()
            exif[0x112] = orientation
            PICTURE.transpose(method).save(self.dir / f"exif{orientation}.jpg", quality=98, subsampling=0, exif=exif)
        for kind, more in [("png", {}), ("webp", {"lossless": True})]:
            PICTURE.transpose(method).save(self.dir / f"exif.{kind}", exif=exif, **more)
        PICTURE.transpose(method).convert("CMYK").save(self.dir / "exif cmyk.jpg", quality=98, exif=exif)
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
        faint.save(self.dir / "alpha.webp", lossless=True)
        faint.save(self.dir / "alpha.tga")
        Image.merge("LA", [grey, faint.getchannel("A")]).save(self.dir / "grey alpha.tif")
        inks = np.dstack([PICTURE.convert("CMYK"), faint.getchannel("A")])
        self.put("cmyk alpha.tif", files.tiff(inks, 5, alpha=2))
        self.put("cmyk alpha premultiplied.tif", files.tiff(
            (inks * (257 * np.array([0.2] * 4 + [1]))).astype(np.uint16), 5, alpha=1))
        self.put("cmyk spot.tif", files.tiff(inks, 5, alpha=0))
        over_white = np.asarray(faint) * (0.2, 0.2, 0.2, 1) + (204, 204, 204, 0)
        self.put("alpha.psd", files.psd(np.round(over_white).astype(np.uint8), 3, transparent=True))
        grey_over_white = np.dstack([np.asarray(grey) * 0.2 + 204, faint.getchannel("A")]).round().astype(np.uint8)
        self.put("grey alpha.psd", files.psd(grey_over_white, 1, transparent=True, zipped_layer=True))
        self.put("alpha.svg", svg('<image opacity="0.2" width="6" height="4" href="data:image/png;base64,' +
                                  base64.b64encode(self.png(np.asarray(PICTURE) / 255)).decode() + '"/>'))
        self.write("alpha.exr", np.dstack([linear(np.asarray(PICTURE) / 255), np.ones((64, 96))]) * 0.2, "half")
        for path in sorted(self.dir.iterdir()):
            with self.subTest(path.name):
                expected = (levels if "grey" in path.name else colours) * (0.2 if "alpha" in path.name else 1)
                np.testing.assert_allclose(self.quarters_of(path.name), expected, atol=0.01)

    def test_one_bit_tiffs(self):
        levels = np.array([[255, 0], [0, 255]], np.uint8)
        picture = Image.fromarray(levels.repeat(32, 0).repeat(45, 1)).convert("1")
        for compression in ["raw", "packbits", "group4"]:
            picture.save(self.dir / f"{compression}.tif", compression=compression)
        picture.save(self.dir / "white is zero.tif", tiffinfo={262: 0})
        self.check_each(levels[..., None].repeat(3, 2), 1)

    def test_openimageio_misreads_what_has_a_reader_of_ours(self):
        """The other tests hold ours to the right values for such files. If this fails, a reader can go."""
        if oiio.VERSION >= 20500:
            self.skipTest("the readers are for OpenImageIO 2.4")

        def opened(name):
            hints = oiio.ImageSpec()
            hints.attribute("oiio:UnassociatedAlpha", 1)
            hints.attribute("oiio:RawColor", 1)
            return oiio.ImageInput.open(str(self.dir / name), hints)

        pixels = np.asarray(PICTURE)
        grey = np.full((8, 8, 2), (212, 51), np.uint8)  # a fifth of level 40, over white
        self.put("grey.psd", files.psd(grey, 1, transparent=True))
        np.testing.assert_array_equal(opened("grey.psd").read_image("uint8"), grey)
        self.put("zip.psd", files.psd(grey, 1, transparent=True, zipped_layer=True))
        self.assertIsNone(opened("zip.psd"))
        self.assertIn("unsupported compression", oiio.geterror())
        self.put("blank.psd", files.psd(pixels, 3, resources={1057: bytes([0, 0, 0, 1, 0])}))
        self.assertIsNotNone(opened("blank.psd").read_image("uint8"))

        self.put("chroma.exr", files.exr({"Y": LIGHT[..., 0], "RY": LIGHT[::2, ::2, 0], "BY": LIGHT[::2, ::2, 0]}))
        self.assertIsNone(opened("chroma.exr"))
        self.assertIn("Subsampled", oiio.geterror())

        exif = Image.Exif()
        exif[0x112] = 6
        faint = Image.merge("RGBA", [*PICTURE.split(), Image.new("L", PICTURE.size, 5)])
        faint.save(self.dir / "a.webp", lossless=True, exif=exif, icc_profile=files.rgb_profile(files.P3, 2))
        webp = opened("a.webp")
        self.assertEqual([webp.spec().getattribute(key) for key in ["ICCProfile", "Orientation"]], [None, None])
        self.assertLess(webp.read_image("uint8").max(), 6)  # premultiplied, in 8 bits

        PICTURE.convert("CMYK").save(self.dir / "cmyk.jpg")
        self.assertEqual(opened("cmyk.jpg").spec().nchannels, 3)  # with no regard for its profile

        self.put("alpha.tif", files.tiff(np.dstack([PICTURE.convert("CMYK"), pixels[..., 0]]), 5, alpha=2))
        self.assertEqual(opened("alpha.tif").spec().alpha_channel, -1)
        Image.new("1", (64, 64), 1).save(self.dir / "one bit.tif")
        self.assertEqual(opened("one bit.tif").spec().getattribute("oiio:BitsPerSample"), 8)

    def test_a_gifs_clear_index(self):
        picture = PICTURE.quantize(4)
        picture.save(self.dir / "a.gif", transparency=picture.getpixel((0, 0)))
        self.check_each(QUARTERS * [[[0], [1]], [[1], [1]]], 1)

    def test_profiles_gamma_and_primaries_are_honoured(self):
        wide = files.converted(LIGHT, files.P3)
        profile = files.rgb_profile(files.P3, 1.75)
        stored = Image.fromarray(bytes_of(wide ** (1 / 1.75)))
        self.assertGreater(abs(np.asarray(stored).astype(int) - PICTURE).max(), 20)
        for kind, more in [("png", {}), ("tif", {}), ("webp", {"lossless": True}),
                           ("jpg", {"quality": 100, "subsampling": 0})]:
            stored.save(self.dir / f"profile.{kind}", icc_profile=profile, **more)
        self.put("profile.psd", files.psd(np.asarray(stored), 3, resources={1039: profile}))
        self.put("gamma.png", self.png(LIGHT ** 0.7, gAMA=struct.pack(">I", 70000)))
        self.put("meant as srgb.png", self.png(files.encoded(LIGHT), gAMA=struct.pack(">I", 45455)))
        red, green, blue, white = np.round(np.reshape(files.P3, (4, 2)) * 1e5)
        self.put("primaries.png", self.png(wide ** 0.5, gAMA=struct.pack(">I", 50000),
                                           cHRM=np.array([white, red, green, blue], ">u4").tobytes()))
        self.put("code points.png", self.png(files.encoded(wide), cICP=bytes([12, 13, 0, 1])))
        self.put("acescg.exr", files.exr(planes(files.converted(LIGHT, files.ACESCG), "RGB"), primaries=files.ACESCG))
        self.put("xyz.exr", files.exr(planes(LIGHT @ files.xyz_from(files.SRGB).T, "RGB"),
                                      primaries=(1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3)))
        self.check_each(QUARTERS, 3)

    def test_a_grey_profile_is_honoured_for_colour_but_not_for_density(self):
        grey = Image.new("L", (8, 8), 128)
        grey.save(self.dir / "profile.png", icc_profile=files.grey_profile(1))
        self.put("gamma.png", self.png(np.asarray(grey) / 255, gAMA=struct.pack(">I", 100000)))
        self.check_each(188, 1)
        grey.save(self.dir / "plain.png")
        plain, *others = [
            read_image(self.bake("out", *settings(f"felt.densityImage={name}.png")) / "fiberDensity.exr")
            for name in ["plain", "profile", "gamma"]]
        np.testing.assert_array_equal(others, [plain, plain])

    def test_lab(self):
        d65 = files.xyz_from(files.SRGB).sum(1)
        for name, values, white in [("d50", files.lab(LIGHT), None), ("d65", files.lab(LIGHT, d65), files.SRGB[6:])]:
            samples = np.round(values * (2.55, 1, 1)).astype(int).astype("u1")
            self.put(f"{name}.tif", files.tiff(samples, 8, white=white))
            self.put(f"{name} deep.tif", files.tiff((values * (655.35, 256, 256)).astype(int).astype("u2"), 8,
                                                    white=white))
        offset = np.round(files.lab(LIGHT) * (2.55, 1, 1) + (0, 128, 128)).astype(np.uint8)
        self.put("icc.tif", files.tiff(offset, 9))
        self.put("lab.psd", files.psd(offset, 9))
        self.check_each(QUARTERS, 4)

    def test_cmyk_goes_through_its_profile(self):
        colours = np.array([[0, 160, 220], [220, 40, 130], [245, 230, 60]])
        profile = files.cmyk_profile(linear(colours / 255))
        inks = np.diag([255, 255, 255, 0]).astype(np.uint8).reshape(2, 2, 4).repeat(32, 0).repeat(32, 1)
        picture = Image.frombytes("CMYK", (64, 64), inks.tobytes())
        picture.save(self.dir / "a.jpg", icc_profile=profile, quality=100)
        picture.save(self.dir / "a.tif", icc_profile=profile)
        self.put("a.psd", files.psd(255 - inks, 4, resources={1039: profile}))
        self.check_each(np.vstack([colours, [255] * 3]).reshape(2, 2, 3), 4)

    def test_exr_layers_windows_and_chroma(self):
        ones = np.ones_like(LIGHT)
        self.put("layers.exr", files.exr(planes(ones, "RGB", "View.AO.") | planes(LIGHT, "RGB", "View.Combined.") |
                                         planes(ones, "Z", "View.Depth.")))
        self.put("extras.exr", files.exr(planes(ones, "RGB", "Albedo.") | planes(LIGHT, "RGB") | planes(ones, "Z")))
        overscan = np.pad(LIGHT, ((70, 9), (50, 3), (0, 0)), constant_values=1)
        self.put("overscan.exr", files.exr(planes(overscan, "RGB"), (-20, 5, 75, 68), (-70, -65)))
        self.write("tiled.exr", LIGHT, "half", tile=48)
        luminance = LIGHT @ files.xyz_from(files.SRGB)[1]
        chroma = (LIGHT / luminance[..., None] - 1)[::2, ::2]
        self.put("chroma.exr", files.exr({"Y": luminance, "RY": chroma[..., 0], "BY": chroma[..., 2]}))
        self.check_each(QUARTERS, 2)
        self.put("crop.exr", files.exr(planes(LIGHT[32:, :48], "RGB"), (0, 0, 95, 63), (0, 32)))
        np.testing.assert_allclose(self.quarters_of("crop.exr"), linear(QUARTERS / 255) * [[[0], [0]], [[1], [0]]],
                                   atol=0.01)

    def test_heic_and_avif(self):
        if "heif" not in oiio.get_string_attribute("input_format_list").split(","):
            self.skipTest("this OpenImageIO reads neither")
        # PICTURE is stored ready-made, as a system may have the decoders without the encoders.
        for name in ["quarters.heic", "quarters.avif"]:
            with self.subTest(name):
                found = self.quarters_of(Path(__file__).resolve().parent / "heif" / name)
                np.testing.assert_allclose(found, linear(QUARTERS / 255), atol=0.03)

    def test_our_own_maps_load_no_openimageio(self):
        log = {"LD_DEBUG": "files"}
        PICTURE.save(self.dir / "a.png")
        PICTURE.save(self.dir / "a.jpg")
        bake = ["bake", "-o", "out", "--format", "ktx2,exr,png", *SMALL, "--set"]
        self.assertNotIn("OpenImageIO", self.feltbake(*bake, "decals.0.image=a.png", env=log).stderr)
        self.assertNotIn("OpenImageIO", self.feltbake("verify", "out", env=log).stderr)
        self.assertIn("OpenImageIO", self.feltbake(*bake, "decals.0.image=a.jpg", env=log).stderr)
        self.write("a.exr", LIGHT, "half")
        self.assertIn("OpenImageIO", self.feltbake(*bake, "decals.0.image=a.exr", env=log).stderr)
        self.assertIn(b"sRGB", (self.dir / "out/albedo.png").read_bytes()[:200])
        self.assertNotIn(b"sRGB", (self.dir / "out/roughness.png").read_bytes()[:200])

    def test_a_changed_image_is_baked_again(self):
        PICTURE.save(self.dir / "a.png")
        before = self.quarters_of("a.png")
        PICTURE.transpose(Image.FLIP_TOP_BOTTOM).save(self.dir / "a.png")
        np.testing.assert_array_equal(self.quarters_of("a.png"), before[::-1])
        self.assertEqual(len(list((self.dir / "out").glob("input-*"))), 1)

    def test_a_bad_image_is_refused_with_the_cause(self):
        noisy = Image.fromarray(np.random.default_rng(1).integers(0, 255, (200, 200, 3), np.uint8))
        cut = [f"cut.{kind}" for kind in "png jpg tif webp gif bmp tga exr psd".split()] + ["cut cmyk.jpg"]
        for name in cut[:7]:
            noisy.save(self.dir / name)
        self.put("cut.exr", files.exr(planes(LIGHT, "RGB")))
        self.put("cut.psd", files.psd(np.asarray(noisy), 3))
        noisy.convert("CMYK").save(self.dir / "cut cmyk.jpg")
        for name in cut:
            self.put(name, (self.dir / name).read_bytes()[:9000])
        for kind in ["pdf", "eps", "ico", "ppm", "jp2"]:
            noisy.save(self.dir / f"other.{kind}")
        noisy.save(self.dir / "profile.jpg", icc_profile=b"nonsense" * 30)
        noisy.save(self.dir / "secret.png")
        self.put("link.svg", svg('<image width="6" height="4" href="secret.png"/>'))
        self.put("text.svg", svg("<text><tspan>Club</tspan></text>"))
        self.put("cut.svg", svg("<rect/>")[:-4])
        self.put("passes.exr", files.exr(planes(LIGHT, "RGB", "AO.") | planes(LIGHT, "RGB", "Emit.")))
        self.put("blank.psd", files.psd(np.asarray(noisy), 3, resources={1057: bytes([0, 0, 0, 1, 0])}))
        (self.dir / "empty.png").touch()
        png = (self.dir / "cut.png").read_bytes()
        header = b"IHDR" + struct.pack(">2I", 30000, 30000) + png[24:29]
        (self.dir / "huge.png").write_bytes(png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:])
        for name, cause in [(name, "cut off") for name in [*cut, "cut.svg"]] + [
                ("empty.png", "empty"), ("huge.png", "over the limit"), ("other.pdf", "PDF"), ("other.eps", "EPS"),
                ("other.ico", "ICO"), ("other.ppm", "Netpbm"),
                ("other.jp2", "JPEG 2000 file, which is not read; convert"),
                ("profile.jpg", "ICC profile"), ("link.svg", 'links to "secret.png"'), ("text.svg", "outlines"),
                ("passes.exr", "(AO, Emit)"), ("blank.psd", "Maximize Compatibility")]:
            with self.subTest(name):
                result = self.feltbake("bake", "-o", "out", *SMALL, *settings(f"decals.0.image={name}"), code=2)
                self.assert_refused(result, f"{name}: ")
                self.assertIn(cause, result.stderr)
