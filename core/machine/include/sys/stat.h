#pragma once
#include <sys/types.h>
#include <time.h>
struct stat { off_t st_size; mode_t st_mode; time_t st_atime, st_mtime, st_ctime; long st_blksize; };
#define S_IFMT 0170000
#define S_IFDIR 0040000
#define S_IFREG 0100000
#define S_ISDIR(mode) (((mode) & S_IFMT) == S_IFDIR)
#define S_ISREG(mode) (((mode) & S_IFMT) == S_IFREG)
#define S_IRWXU 0700
#define S_IRUSR 0400
#define S_IWUSR 0200
#define S_IXUSR 0100
#define S_IRWXG 070
#define S_IRGRP 040
#define S_IWGRP 020
#define S_IRWXO 07
#define S_IROTH 04
#define S_IWOTH 02
int stat(const char *, struct stat *), fstat(int, struct stat *), mkdir(const char *, mode_t);
