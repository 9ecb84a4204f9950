"""Checks logos that browsers find difficult, in Chromium. bundlers/matrix.py checks the same ones in Firefox."""
from web.apps import AppTest
from web.logos import check_foreign_object, check_thin_lines, write_logos


class Logos(AppTest):
    def test_difficult_logos_are_decoded(self):
        # `lines` is the pixels of a wide image of thin lines. logos.js decodes it, and sets `window.result`.
        lines = write_logos(self.dir)
        url = self.serve(self.dir).url
        result = self.result_of(url)
        with self.subTest("thin lines keep their ink when a logo is shrunk"):
            check_thin_lines(lines, result)
        with self.subTest("an SVG with a foreignObject prints"):
            check_foreign_object(result)
        with self.subTest("a URL that is not an image is named"):
            self.assertIn("/spa/logo.png is not an image", result["notAnImage"])

    def test_an_svg_needs_either_data_or_blob_in_a_policy(self):
        write_logos(self.dir)
        (self.dir / "logos.js").write_text("""import { decodeImage } from '/node_modules/feltbake/index.js';
            window.result = decodeImage('/icon.svg', 8).then(() => 'decoded', String);""")
        urls = [self.serve(self.dir, f"default-src 'self'; img-src 'self' {scheme}").url
                for scheme in ("data:", "blob:", "")]
        with_data, with_blob, with_neither = (report["result"] for report in self.visit("result", *urls))
        self.assertEqual((with_data, with_blob), ("decoded", "decoded"))
        self.assertIn("data: in img-src", with_neither)
