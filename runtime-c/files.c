/* The file system, by way of POSIX (which MinGW nearly has). A failure leaves its reason in errno. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef _WIN32
#include <windows.h>
#define YO_BINARY O_BINARY
#else
#define YO_BINARY 0
#endif

/* 0 for nothing, 1 a regular file, 2 a folder, 3 a link, 4 anything else. */
YO_API int32_t yo_path_kind(int8_t *path, bool follows_links) {
    struct stat status;
#ifndef _WIN32
    if (!follows_links && lstat((char *)path, &status) == 0 && S_ISLNK(status.st_mode)) return 3;
#endif
    if (stat((char *)path, &status) != 0) return 0;
    return S_ISREG(status.st_mode) ? 1 : S_ISDIR(status.st_mode) ? 2 : 4;
}

YO_API int64_t yo_file_size(int8_t *path) {
    struct stat status;
    return stat((char *)path, &status) == 0 ? (int64_t)status.st_size : -1;
}

YO_API int8_t *yo_open_folder(int8_t *path) { return (int8_t *)opendir((char *)path); }

YO_API int8_t *yo_next_name(int8_t *folder) {
    struct dirent *entry = readdir((DIR *)folder);
    return entry ? (int8_t *)entry->d_name : NULL;
}

YO_API void yo_close_folder(int8_t *folder) { closedir((DIR *)folder); }

/* The caller frees the result. */
YO_API int8_t *yo_canonical_path(int8_t *path) {
#ifdef _WIN32
    return access((char *)path, F_OK) == 0 ? (int8_t *)_fullpath(NULL, (char *)path, 0) : NULL;
#else
    /* tcc binds glibc's oldest realpath, which does not allocate. */
    char resolved[4096];
    return realpath((char *)path, resolved) ? (int8_t *)strdup(resolved) : NULL;
#endif
}

YO_API bool yo_make_folder(int8_t *path) {
#ifdef _WIN32
    return mkdir((char *)path) == 0;
#else
    return mkdir((char *)path, 0777) == 0;
#endif
}

YO_API bool yo_remove_path(int8_t *path, bool is_folder) {
    return (is_folder ? rmdir((char *)path) : unlink((char *)path)) == 0;
}

YO_API bool yo_rename_path(int8_t *from, int8_t *to) {
#ifdef _WIN32
    errno = EACCES;
    return MoveFileExA((char *)from, (char *)to, MOVEFILE_REPLACE_EXISTING) != 0;
#else
    return rename((char *)from, (char *)to) == 0;
#endif
}

static bool yo_write_and_close(int file, const int8_t *bytes, int64_t count) {
    if (file < 0) return false;
    while (count > 0) {
        int64_t written = write(file, bytes, count < (1 << 30) ? (unsigned)count : 1u << 30);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) {
            int reason = errno;
            close(file);
            errno = reason;
            return false;
        }
        bytes += written;
        count -= written;
    }
    return close(file) == 0;
}

/* Writes a new file beside `path` and renames it over. `old` describes the file that is there, or is null. */
static bool yo_write_beside(char *path, const struct stat *old, const int8_t *bytes, int64_t count) {
    const char *slash = strrchr(path, '/');
    int folder_size = slash ? (int)(slash + 1 - path) : 0;
    size_t room = (size_t)folder_size + 64;
    char *temporary = malloc(room);
    if (!temporary) return false;
    int file, attempt = 0;
    do {
        snprintf(temporary, room, "%.*s.yo-%ld-%d.tmp", folder_size, path, (long)getpid(), attempt++);
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | YO_BINARY, old ? 0600 : 0666);
    } while (file < 0 && errno == EEXIST);
    bool is_done = yo_write_and_close(file, bytes, count) && (!old || chmod(temporary, old->st_mode & 0777) == 0) &&
                   yo_rename_path((int8_t *)temporary, (int8_t *)path);
    int reason = errno;
    if (!is_done && file >= 0) unlink(temporary);
    free(temporary);
    errno = reason;
    return is_done;
}

YO_API bool yo_replace_file(int8_t *path, int8_t *bytes, int64_t count) {
    struct stat old;
    bool exists = stat((char *)path, &old) == 0;
    if (!exists && yo_path_kind(path, false) == 0) return yo_write_beside((char *)path, NULL, bytes, count);
    /* A device, a pipe, or a link to a file that is yet to be made, must be written through. */
    if (!exists || !S_ISREG(old.st_mode)) {
        return yo_write_and_close(open((char *)path, O_WRONLY | O_CREAT | YO_BINARY, 0666), bytes, count);
    }
    if (access((char *)path, W_OK) != 0) return false;
    char *target = (char *)yo_canonical_path(path);
    bool is_done = target && yo_write_beside(target, &old, bytes, count);
    int reason = errno;
    free(target);
    errno = reason;
    return is_done;
}
