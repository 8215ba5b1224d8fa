from SCons.Script import DefaultEnvironment

from firmgen.toolchain.pio import configure

configure(DefaultEnvironment())
