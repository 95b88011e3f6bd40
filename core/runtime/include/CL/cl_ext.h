/* The simulated platform has no host extensions. These are the names that portable programs test for. */
#ifndef __CL_EXT_H
#define __CL_EXT_H
#include <CL/cl.h>
#define CL_DEVICE_HALF_FP_CONFIG 0x1033
#define CL_PLATFORM_ICD_SUFFIX_KHR 0x920
#define CL_PLATFORM_NOT_FOUND_KHR -1001
#endif
