#ifndef KETTLE_H
#define KETTLE_H

#define DEFAULT_CELSIUS 80

#ifdef __cplusplus
extern "C" {
#endif

float controller_step(float error);

#ifdef __cplusplus
}
#endif

#endif
