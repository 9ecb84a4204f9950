# Part of the baker: a mesh is one more kind of Surface.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
target_sources(feltbake_baker PRIVATE ${sources})
