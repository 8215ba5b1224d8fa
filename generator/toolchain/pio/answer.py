"""Runs PlatformIO's builder as far as the recipe, in a process of its own. See ask.py."""

import pickle
import sys
from pathlib import Path
from typing import Any

from platformio import fs
from platformio.platform.base import PlatformBase
from platformio.project.config import ProjectConfig

from ...resources import FIRMWARE
from .ask import Question
from .builder import without_traceback
from .packages import link_local_libraries
from .program import Program

# In place of the platform's build script.
_SCRIPT = """
from firmgen.toolchain.pio.answer import configure
configure(DefaultEnvironment(), ARGUMENTS["EXCHANGE"])
"""


def main(exchange: Path) -> None:
    from SCons.Script import main as scons

    question: Question = pickle.loads(exchange.read_bytes())
    config, name = ProjectConfig.get_instance(), question.environment.name
    # Apart from that of `pio run`, which may be at work.
    build_folder = Path(config.get("platformio", "workspace_dir"), "firmgen")
    (build_folder / name).mkdir(parents=True, exist_ok=True)
    config.update(
        [("platformio", [("build_dir", str(build_folder)), ("src_dir", str(question.app))])]
    )
    config.set(f"env:{name}", "platform", str(FIRMWARE / "boards" / "platformio"))
    if not question.target.is_host:
        config.set(f"env:{name}", "board", question.target.name)
    link_local_libraries()

    script = exchange.with_name("script.py")
    script.write_text(_SCRIPT)
    settings = {"PIOENV": name, "PROJECT_CONFIG": config.path, "BUILD_SCRIPT": str(script)}
    sys.argv[1:] = [
        *("-Q", "--sconstruct", str(Path(fs.get_source_dir(), "builder", "main.py"))),
        *(f"{key}={PlatformBase.encode_scons_arg(value)}" for key, value in settings.items()),
        *(f"EXCHANGE={exchange}", "recipe"),
    ]
    scons()


def configure(env: Any, exchange_file: str) -> None:
    exchange = Path(exchange_file)
    question: Question = pickle.loads(exchange.read_bytes())
    with without_traceback(env):
        program = Program(env, question.target, question.generated)

    def answer(source: list[Any], target: list[Any], env: Any) -> None:
        exchange.write_bytes(pickle.dumps(program.recipe()))

    env.SConsignFile(str(exchange.with_suffix(".sconsign")))
    env.AlwaysBuild(env.Alias("recipe", [], answer))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
