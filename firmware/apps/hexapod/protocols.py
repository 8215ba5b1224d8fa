"""The two boards' generated packages, fresh from their specs."""

from pathlib import Path
from typing import TYPE_CHECKING

from firmgen.host import load_protocol

_SERVO = "spec/hexapod_servo.yaml"
_ROOT = next(folder for folder in Path(__file__).resolve().parents if (folder / _SERVO).is_file())
SERVO_SPEC, SENSOR_SPEC = _ROOT / _SERVO, _ROOT / "spec/hexapod_sensor.yaml"

if TYPE_CHECKING:
    import hexapod_sensor_protocol as sensor
    import hexapod_servo_protocol as servo
else:
    sensor, servo = load_protocol(SENSOR_SPEC), load_protocol(SERVO_SPEC)

__all__ = ["SENSOR_SPEC", "SERVO_SPEC", "sensor", "servo"]
