"""Builds SVG files that use features which librsvg does not support by itself."""
import base64
import io

from PIL import Image

RED = "#d02030"
BLUE = "#2040c0"


def page(body, root_attributes=""):
    """Returns a 40 by 40 SVG document with `body` drawn on a blue background."""
    return (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40" {root_attributes}>'
            f'<rect width="40" height="40" fill="{BLUE}"/>{body}</svg>')


def disc(attributes=f'fill="{RED}"', radius=12):
    """Returns a circle at the centre of the page, which is red by default."""
    return f'<circle cx="20" cy="20" r="{radius}" {attributes}/>'


def styled(css):
    """Returns a style sheet and a disc for it to style, with the classes "ink" and "big" and the ID "disc"."""
    return f"<style>{css}</style>" + disc('class="ink big" id="disc"')


def data_uri(data, kind):
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def clipped_image(kind, mime_type, **options):
    """Returns an embedded red image that is clipped to the disc. `kind` is its real format, whatever its MIME type."""
    file = io.BytesIO()
    Image.new("RGB", (16, 16), RED).save(file, kind, **options)
    return (f'<clipPath id="c">{disc()}</clipPath>'
            f'<image clip-path="url(#c)" width="40" href="{data_uri(file.getvalue(), mime_type)}"/>')


def filtered(primitives, shape):
    """Returns `shape` with a filter applied, in a filter region that extends well beyond the page."""
    region = 'filterUnits="userSpaceOnUse" x="-80" y="-80" width="200" height="200"'
    return (f'<filter id="f" {region} color-interpolation-filters="sRGB">{primitives}</filter>'
            f'<g filter="url(#f)">{shape}</g>')


# This red square covers the page, and is clipped by the clip path with the ID "c".
SQUARE = f'<rect width="40" height="40" fill="{RED}" clip-path="url(#c)"/>'

# Each of these page bodies uses a different feature to draw the same red disc.
DISCS = {
    "variable": styled(f":root {{ --a: var(--b); --b: {RED} }} .ink {{ fill: var(--a) }}"),
    "variable in a cycle": styled(f"svg {{ --a: var(--a) }} .ink {{ fill: var(--a, {RED}) }}"),
    "variable through use": '<symbol id="s">' + disc('fill="var(--c)"') +
                            f'</symbol><use href="#s" style="--c:{RED}"/>',
    "light scheme": styled(f"@media screen and (prefers-color-scheme: light) {{ .ink {{ fill: {RED} }} }}"
                           "@media (prefers-color-scheme: dark), print { .ink { fill: white } }"),
    "supports": styled(f"@supports (fill: color(srgb 0 0 0)) {{ .ink {{ fill: {RED} }} }}"),
    "selectors": styled(f"a:hover, svg > rect ~ :is(circle, path):not(.x):nth-last-child(odd) {{ FILL: {RED} }}"),
    "cascade": styled(f":where(#disc) {{ fill: lime }} [class~=big] {{ fill: {RED} !important; fill: nothing }}"
                      "#disc { fill: white }"),
    "print sheet": '<style media="print">circle { fill: white }</style>' + disc(),
    # This entry and the next three are RED in other CSS colour spaces.
    "p3": disc('fill="color(display-p3 0.7497 0.2027 0.2147)"'),
    "oklch": disc('fill="oklch(55.32% 0.2062 23.75)"'),
    "lab": disc('fill="lab(46.19 66.29 39.78)"'),
    "hwb": disc('fill="hwb(354.5deg 12.5% 18.4%)"'),
    "light-dark": disc(f'fill="light-dark({RED}, white)"'),
    "origin": disc(f'fill="{RED}" transform="scale(2)" transform-origin="center"', 6),
    "own box": f'<circle cx="11" cy="11" r="3" fill="{RED}" style="scale: 4; transform-origin: top left; '
               'transform-box: fill-box"/>',
    "own boxes, nested": '<g style="transform-box: fill-box; transform-origin: center; rotate: 90deg">' * 24 +
                         disc() + "</g>" * 24,
    "css transform": f'<circle r="12" fill="{RED}" style="transform: rotate(.25turn) translate(50%, -20px)"/>',
    "css shape": styled(f".ink {{ r: .75rem; fill: {RED} }}").replace('r="12"', 'r="1"'),
    # The stroke stays 8 units wide under the scale of 4, so the radius is 2 * 4 + 8 / 2.
    "steady stroke": f'<circle r="2" transform="matrix(4 0 0 4 20 20)" fill="{RED}" stroke="{RED}" stroke-width="8" '
                     'vector-effect="non-scaling-stroke"/>',
    "sized use": f'<defs><svg id="s" viewBox="8 8 24 24">{disc()}</svg></defs>'
                 '<use href="#s" x="8" y="8" width="24" height="24"/>',
    "hidden text": disc() + '<g display="none"><text>a</text></g><text opacity="0">b</text><defs><text>c</text></defs>'
                            '<text fill="none">d</text><text visibility="hidden"><tspan>e</tspan></text>',
    "conditions": disc() + disc('systemLanguage="de"', 20) + disc('requiredExtensions="x"', 20),
    "clip of a clip": f'<clipPath id="d">{disc()}</clipPath><clipPath id="c" clip-path="url(#d)">{disc("", 20)}'
                      f'</clipPath>{SQUARE}',
    "clips that overlap": f'<clipPath id="c">{disc()}<path d="M14 14v12h12v-12z"/></clipPath>{SQUARE}',
    "clip isolates": f'<clipPath id="c">{disc()}</clipPath><g clip-path="url(#c)">' +
                     disc(f'fill="{RED}" style="mix-blend-mode: multiply"') + "</g>",
    # This embedded image and the next have a wrong MIME type.
    "img/png": clipped_image("PNG", "img/png"),
    "jpeg called png": clipped_image("JPEG", "image/png", quality=100),
    "webp": clipped_image("WEBP", "image/webp", lossless=True),
    "svg in svg": '<image width="40" height="40" href="' +
                  data_uri(page(disc(f'fill="var(--x, {RED})"')).encode(), "image/svg+xml") + '"/>',
    "from off the page": filtered('<feOffset dx="40"/>', disc(f'fill="{RED}" transform="translate(-40)"')),
    "drop shadow": filtered(f'<feDropShadow dx="-40" dy="0" stdDeviation="0" flood-color="{RED}"/>',
                            disc('transform="translate(40)"')),
    "unknown input": filtered('<feOffset in="nothing"/>', disc()),
    # This fill is the inverse of RED.
    "filter function": disc('fill="#2fdfcf" style="filter: invert(1)"'),
}

# The baker must refuse each of these page bodies. The second item is text that the error message must contain.
REFUSED = {
    "html": ('<foreignObject width="9" height="9"><p xmlns="http://www.w3.org/1999/xhtml">a</p></foreignObject>',
             "foreignObject"),
    "mix": (disc('fill="color-mix(in srgb, red, blue)"'), "color-mix()"),
    "calc": (styled(".ink { stroke: red; stroke-width: calc(1px + 2px) }"), "calc()"),
    "shape clip": (styled(".ink { clip-path: inset(20%) }"), "clip-path: inset"),
    "blend": (disc('style="mix-blend-mode: plus-lighter"'), "plus-lighter"),
    "3d": (disc('style="transform: rotateY(9deg)"'), "3D transform"),
    "smil": ('<circle r="9"><set attributeName="fill" to="red"/></circle>', "animation"),
    "keyframes": (styled("@keyframes k { to { fill: red } } .ink { animation: k 1s }"), "animation"),
    "layer": (styled("@layer a { .ink { fill: red } }"), "@layer"),
    "import": (styled("@import url(brand.css);"), 'links to "brand.css"'),
    "linked paint": (disc('fill="url(other.svg#g)"'), 'links to "other.svg#g"'),
    "dashes": (disc('stroke="red" pathLength="9" stroke-dasharray="1"'), "pathLength"),
    "bad picture": (f'<image width="9" height="9" href="{data_uri(b"GIF89a", "image/gif")}"/>', "a picture in it"),
}
