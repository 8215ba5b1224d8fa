"""Every figure that the robot's description lacks. All are assumed: measure your own robot.

Lengths are in millimetres and angles in radians. Seen from above, a point is a complex number whose
real part is ahead and whose imaginary part is to the left.
"""

from math import radians

# Legs. They go round from the left front, and so do the servos, from each hip outwards.
COXA, FEMUR, TIBIA = 52, 66, 130
HIPS = (120 + 60j, 100j, -120 + 60j, -120 - 60j, -100j, 120 - 60j)
OUTWARD = tuple(map(radians, (45, 90, 135, -135, -90, -45)))

# Servos, like Dynamixel's AX-12. The femurs' and tibias' on the right are mirrored.
SERVO_COUNTS, SERVO_SWEEP = 1023, radians(300)
JOINTS_AT_MID_SWEEP = (0, 0, radians(-90))
SERVO_SPEED = radians(354)
SERVO_SPEED_PER_COUNT = radians(0.666)

# The gait.
REACH = 150  # from a hip to its foot's home, seen from above
STRIDE_RADIUS = 40  # how far from home a grounded foot may get
SWING_TICKS, LIFT = 14, 20
HEIGHT, HEIGHTS = 100, (80, 130)
SPEED, TOP_SPEED, ACCELERATION = 150, 175, 600  # of a foot over the ground
BODY_SPEED, BODY_TURNING = 80, radians(25)  # with the feet planted
DANCE_TILT, DANCE_SWAY, DANCE_SECONDS = radians(5), 15, 2.0

# The converter, and the range finders' places in the order of the packet: the front one, then left
# front, left rear, right front and right rear.
VOLTS_PER_COUNT = 3.3 / 4095
FRONT_AHEAD, SIDE_AHEAD, SIDE_OUT = 120, 110, 50
RANGE_LAG_SECONDS = 0.16  # until the board's mean shows that a wall has ended

# Typical volts by centimetres. Sensors differ, so calibrate yours.
GP2Y0A21 = {10: 2.3, 15: 1.65, 20: 1.3, 30: 0.92, 40: 0.74, 50: 0.61, 60: 0.52, 80: 0.4}
GP2Y0A02 = {20: 2.5, 30: 2.0, 40: 1.55, 50: 1.25, 60: 1.05, 80: 0.8, 100: 0.65, 150: 0.43}

# The gyro is the MLX90609 for 150 degrees a second, behind a divider from 5 V to 3.3 V.
GYRO_ZERO_VOLTS, GYRO_VOLTS_PER_DEGREE = 2.5 * 0.66, 0.01333 * 0.66

# Where short, medium and long part, in centimetres.
FRONT_BOUNDS, SIDE_BOUNDS = (60, 75), (75, 138)

# Kp, Ki and Kd. An error of 1 is this much, and an output of 1 is the top speed.
GAINS = {"v": (1.5, 0.05, 0.02), "omega": (1.5, 0.05, 0.02), "front": (1.5, 0.05, 0.02)}
FULL_OFFSET, FULL_SKEW = 200, radians(30)

# Silence that lasts this long means that the other end has gone.
CONTROLLER_SECONDS, SENSOR_SECONDS, SERVO_SECONDS = 1.0, 0.3, 0.8

# The simulation's.
CONTACT = 2  # a foot this near the floor is on it
RANGE_NOISE_VOLTS, RANGE_GAIN_ERROR = 0.015, 0.01
GYRO_NOISE_DEGREES, GYRO_BIAS_DEGREES = 0.5, 2
