"""Says when one of our own image readers can be dropped, by looking for its faults in the installed OpenImageIO.

test_images.py checks that our readers give the right values for the same kinds of file.

The second argument of files.psd() is the colour mode: 1 for greyscale or 3 for RGB. That of files.tiff() is the
photometric interpretation, in which 5 is CMYK, and `alpha=2` means straight alpha.
"""
import numpy as np
import OpenImageIO as oiio
from PIL import Image

from cli import image_files as files
from support.programs import ProgramTest

PIXELS = np.full((8, 8, 3), (220, 40, 40), np.uint8)
IMAGE = Image.fromarray(PIXELS)


class OwnReaders(ProgramTest):
    def open_raw(self, name, data=None):
        """Opens a file with OpenImageIO's conversions switched off. Returns None if the file is refused."""
        if data is not None:
            (self.dir / name).write_bytes(data)
        hints = oiio.ImageSpec()
        hints.attribute("oiio:UnassociatedAlpha", 1)
        hints.attribute("oiio:RawColor", 1)
        image = oiio.ImageInput.open(str(self.dir / name), hints)
        oiio.geterror()
        return image

    def assert_still_needed(self, reader, faults):
        """OpenImageIO 2.4, the oldest supported version, has every fault that docs/images.md lists.

        If a later version has none of them, the test is skipped with a reminder.
        """
        if oiio.VERSION < 20500:  # This is version 2.5.0.
            self.assertEqual([fault for fault, is_present in faults.items() if not is_present], [])
        elif not any(faults.values()):
            self.skipTest(f"OpenImageIO {oiio.VERSION_STRING} has none of the faults {list(faults)}. "
                          f"Drop our {reader} reader when that is the oldest supported version.")

    def test_psd(self):
        grey = np.full((8, 8, 2), (212, 51), np.uint8)  # Level 40 at 20% opacity, blended over white.
        transparent = self.open_raw("grey.psd", files.psd(grey, 1, transparent=True))
        zipped = self.open_raw("zip.psd", files.psd(grey, 1, transparent=True, zipped_layer=True))
        # Resource 1057 says that the file has no merged image.
        blank = self.open_raw("blank.psd", files.psd(PIXELS, 3, resources={1057: bytes([0, 0, 0, 1, 0])}))
        self.assert_still_needed("PSD", {
            "leaves transparent grey mixed with white": np.array_equal(transparent.read_image("uint8"), grey),
            "refuses ZIP-compressed layers": zipped is None,
            "reads a merged image that is not there": blank is not None and blank.read_image("uint8") is not None})

    def test_exr_with_subsampled_chroma(self):
        luminance = np.full((8, 8), 0.5)
        data = files.exr({"Y": luminance, "RY": luminance[::2, ::2], "BY": luminance[::2, ::2]})
        self.assert_still_needed("EXR", {"refuses subsampled channels": self.open_raw("chroma.exr", data) is None})

    def test_webp(self):
        exif = Image.Exif()
        exif[0x112] = 6  # EXIF orientation 6 asks for a clockwise rotation of 90 degrees.
        translucent = Image.merge("RGBA", [*IMAGE.split(), Image.new("L", IMAGE.size, 5)])
        translucent.save(self.dir / "a.webp", lossless=True, exif=exif,
                         icc_profile=files.rgb_profile(files.P3, gamma=2))
        webp = self.open_raw("a.webp")
        self.assert_still_needed("WebP", {
            "drops the profile": webp.spec().getattribute("ICCProfile") is None,
            "drops the orientation": webp.spec().getattribute("Orientation") is None,
            "premultiplies in 8 bits": webp.read_image("uint8").max() < 6})

    def test_cmyk_jpeg(self):
        IMAGE.convert("CMYK").save(self.dir / "cmyk.jpg")
        self.assert_still_needed("CMYK JPEG", {
            "converts to RGB without the profile": self.open_raw("cmyk.jpg").spec().nchannels == 3})

    def test_tiff_tags(self):
        cmyk = self.open_raw("alpha.tif", files.tiff(np.dstack([IMAGE.convert("CMYK"), PIXELS[..., 0]]), 5, alpha=2))
        Image.new("1", (64, 64), 1).save(self.dir / "one bit.tif")
        one_bit = self.open_raw("one bit.tif")
        self.assert_still_needed("TIFF tag", {
            "finds no alpha in CMYK": cmyk.spec().alpha_channel == -1,
            "takes one bit for eight": one_bit.spec().getattribute("oiio:BitsPerSample") == 8})
