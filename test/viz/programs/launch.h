#include <CL/cl.h>
#include <stdio.h>

static cl_program build(cl_context context, const char *path)
{
    static char text[4096];
    const char *source = text;
    FILE *file = fopen(path, "r");
    fread(text, 1, sizeof text - 1, file);
    fclose(file);
    cl_program program = clCreateProgramWithSource(context, 1, &source, NULL, NULL);
    clBuildProgram(program, 0, NULL, "-cl-std=CL2.0", NULL, NULL);
    return program;
}
