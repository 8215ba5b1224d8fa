#include <math.h>

#include "dev_app.h"
#include "kettle.h"

namespace
{

class Controller
{
  public:
    virtual ~Controller() = default;
    virtual float step(float error) = 0;
};

class Proportional : public Controller
{
  public:
    explicit Proportional(float band) : gain(1 / band)
    {
    }

    float step(float error) override
    {
        return fminf(fmaxf(gain * error, 0), 1);
    }

  private:
    float gain;
};

volatile float band = 100;
Proportional proportional(band);
Controller *volatile chosen = &proportional;

} // namespace

float controller_step(float error)
{
    static const uint32_t started_ms = fg_now_ms();
    return fg_now_ms() >= started_ms ? chosen->step(error) : 0;
}
