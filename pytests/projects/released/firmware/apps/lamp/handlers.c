/* The application. dev_app.h, in firmware/generated, lists what it must define and may call. */
#include "dev_app.h"

static uint8_t percent;

void dev_app_start(void)
{
}

dev_error_code_t dev_on_set_level(const dev_set_level_t *message)
{
    percent = message->percent;
    return DEV_OK;
}

dev_error_code_t dev_on_get_level(void)
{
    dev_send_level(&(dev_level_t){.percent = percent});
    return DEV_OK;
}
