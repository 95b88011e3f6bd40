#include <CL/cl.h>
#include <CL/cl_ext.h>
