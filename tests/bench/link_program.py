"""Links a shader program that Mesa captured, so that the driver compiles it and prints its statistics.

usage: link_program.py FILE.shader_test
"""
import re
import sys
from ctypes import CDLL, CFUNCTYPE, byref, c_char_p, c_int, c_void_p

EGL_PLATFORM_SURFACELESS_MESA = 0x31DD
EGL_CONTEXT_CLIENT_VERSION = 0x3098
EGL_NONE = 0x3038
GL_LINK_STATUS = 0x8B82
GL_DEBUG_OUTPUT = 0x92E0
GL_DEBUG_OUTPUT_SYNCHRONOUS = 0x8242
GL_DONT_CARE = 0x1100
STAGES = {"vertex": 0x8B31, "fragment": 0x8B30}  # GL_VERTEX_SHADER and GL_FRAGMENT_SHADER

egl, gl = CDLL("libEGL.so.1"), CDLL("libGLESv2.so.2")
egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = c_void_p
display = c_void_p(egl.eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, None, None))
egl.eglInitialize(display, None, None)
context = c_void_p(egl.eglCreateContext(display, None, None, (c_int * 3)(EGL_CONTEXT_CLIENT_VERSION, 3, EGL_NONE)))
if not context or not egl.eglMakeCurrent(display, None, None, context):
    sys.exit("no OpenGL ES 3 context")

# The Adreno driver reports its statistics as GL debug messages. The callback's sixth argument is the text.
on_message = CFUNCTYPE(None, *[c_int] * 5, c_char_p, c_void_p)(lambda *args: print(args[5].decode()))
gl.glEnable(GL_DEBUG_OUTPUT)
gl.glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS)
# Enable messages of every source, type and severity.
gl.glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, None, 1)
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
gl.glGetProgramiv(program, GL_LINK_STATUS, byref(is_linked))
gl.glFinish()
sys.exit(0 if is_linked.value else "the program failed to link")
