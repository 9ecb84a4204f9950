"""Links a program that Mesa recorded, so that the driver compiles it. usage: FILE.shader_test"""
import re
import sys
from ctypes import CDLL, CFUNCTYPE, byref, c_char_p, c_int, c_void_p

SURFACELESS, CLIENT_VERSION, NONE = 0x31DD, 0x3098, 0x3038
STAGES = {"vertex": 0x8B31, "fragment": 0x8B30}
LINK_STATUS, DEBUG_OUTPUT, SYNCHRONOUS, ANY = 0x8B82, 0x92E0, 0x8242, 0x1100

egl, gl = CDLL("libEGL.so.1"), CDLL("libGLESv2.so.2")
egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = c_void_p
display = c_void_p(egl.eglGetPlatformDisplay(SURFACELESS, None, None))
egl.eglInitialize(display, None, None)
context = c_void_p(egl.eglCreateContext(display, None, None, (c_int * 3)(CLIENT_VERSION, 3, NONE)))
if not context or not egl.eglMakeCurrent(display, None, None, context):
    sys.exit("no OpenGL ES 3 context")

# Adreno's counts come as debug messages.
on_message = CFUNCTYPE(None, *[c_int] * 5, c_char_p, c_void_p)(lambda *words: print(words[5].decode()))
gl.glEnable(DEBUG_OUTPUT)
gl.glEnable(SYNCHRONOUS)
gl.glDebugMessageControl(ANY, ANY, ANY, 0, None, 1)
gl.glDebugMessageCallback(on_message, None)

program = gl.glCreateProgram()
with open(sys.argv[1], encoding="utf-8") as file:
    parts = re.split(r"^\[(\w+) shader\]\n", file.read(), flags=re.M)
for stage, source in zip(parts[1::2], parts[2::2]):
    shader = gl.glCreateShader(STAGES[stage])
    gl.glShaderSource(shader, 1, byref(c_char_p(source.encode())), None)
    gl.glCompileShader(shader)
    gl.glAttachShader(program, shader)
gl.glLinkProgram(program)
is_linked = c_int()
gl.glGetProgramiv(program, LINK_STATUS, byref(is_linked))
gl.glFinish()
sys.exit(0 if is_linked.value else "it does not link")
