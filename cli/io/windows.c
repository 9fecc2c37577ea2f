/* system.h on Windows. It has no fork, so there are no jobs, and a batch runs on one core. */
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

#include <sddl.h>
#include <shellapi.h>

#include "system.h"

/* The longest path that Windows has, with its terminator. */
enum { PATH_SIZE = 32768 };

static bool fail_with(int cause)
{
    errno = cause;
    return false;
}

static bool fail_as_windows_did(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        return fail_with(ENOENT);
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
        return fail_with(EACCES);
    case ERROR_DISK_FULL:
        return fail_with(ENOSPC);
    case ERROR_INVALID_NAME:
        return fail_with(EINVAL);
    default:
        return fail_with(EIO);
    }
}

static bool widen(const char *path, wchar_t wide[PATH_SIZE])
{
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, PATH_SIZE) > 0 ||
           fail_with(ENAMETOOLONG);
}

static HANDLE handle_of(int fd)
{
    return (HANDLE)_get_osfhandle(fd); // NOLINT(performance-no-int-to-ptr): Windows gives it so
}

static UINT console_code_page;
static wchar_t target[PATH_SIZE];
static wchar_t temporary[PATH_SIZE];
static volatile bool has_temporary;

static void clean_up(void)
{
    if (has_temporary) {
        DeleteFileW(temporary);
    }
    if (console_code_page) {
        SetConsoleOutputCP(console_code_page);
    }
}

/* The next handler then ends the program. */
static BOOL WINAPI on_interrupt(DWORD event)
{
    (void)event;
    clean_up();
    return FALSE;
}

/* The words that main gets are in the user's code page, which has lost characters. A command line
 * is no longer than a path, and a UTF-16 unit takes at most three bytes of UTF-8. */
static char **words_in_utf8(void)
{
    static char text[3 * PATH_SIZE];
    static char *words[PATH_SIZE];
    int count = 0;
    int used = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    for (int i = 0; wide && i < count; i++) {
        words[i] = text + used;
        used += WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, words[i], (int)sizeof text - used,
                                    NULL, NULL);
    }
    LocalFree(wide);
    return count > 0 ? words : NULL;
}

char **system_start(char **argv)
{
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    SetConsoleCtrlHandler(on_interrupt, TRUE);
    atexit(clean_up);
    char **words = words_in_utf8();
    return words ? words : argv;
}

uint64_t system_milliseconds(void)
{
    return GetTickCount64();
}

/* _isatty would count NUL as one. */
bool system_is_terminal(FILE *stream)
{
    DWORD mode;
    return GetConsoleMode(handle_of(_fileno(stream)), &mode);
}

bool system_takes_escapes(FILE *stream)
{
    HANDLE console = handle_of(_fileno(stream));
    DWORD mode;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/* Reading. */

bool system_is_missing(const char *path)
{
    wchar_t wide[PATH_SIZE];
    if (!widen(path, wide)) {
        return true;
    }
    return GetFileAttributesW(wide) == INVALID_FILE_ATTRIBUTES &&
           GetLastError() != ERROR_ACCESS_DENIED;
}

int system_open(const char *path)
{
    wchar_t wide[PATH_SIZE];
    return widen(path, wide) ? _wopen(wide, _O_RDONLY | _O_BINARY) : -1;
}

void system_close(int fd)
{
    _close(fd);
}

ptrdiff_t system_read(int fd, void *buffer, size_t size)
{
    return _read(fd, buffer, size < INT_MAX ? (unsigned)size : INT_MAX);
}

ptrdiff_t system_read_at(int fd, void *buffer, size_t size, uint64_t offset)
{
    return _lseeki64(fd, (int64_t)offset, SEEK_SET) < 0 ? -1 : system_read(fd, buffer, size);
}

file_range system_unread(int fd)
{
    if (GetFileType(handle_of(fd)) != FILE_TYPE_DISK) {
        return (file_range){0};
    }
    int64_t at = _telli64(fd);
    int64_t size = _filelengthi64(fd);
    if (at < 0 || size < at) {
        return (file_range){0};
    }
    return (file_range){(uint64_t)at, (uint64_t)(size - at)};
}

/* tmpfile would make it at the root of the drive, where users may not write. */
FILE *system_scratch_file(int *fd)
{
    wchar_t directory[MAX_PATH + 1];
    wchar_t name[MAX_PATH];
    if (!GetTempPathW(MAX_PATH + 1, directory) || !GetTempFileNameW(directory, L"cbl", 0, name)) {
        fail_as_windows_did();
        return NULL;
    }
    *fd = _wopen(name, _O_RDWR | _O_BINARY | _O_TEMPORARY);
    return *fd < 0 ? NULL : _fdopen(*fd, "w+b");
}

/* The output. */

/* Lets the file be deleted while it is open, which clean_up needs. */
static HANDLE create_new(const wchar_t *path, bool secret)
{
    static const wchar_t owner_alone[] = L"D:P(A;;FA;;;OW)";
    SECURITY_ATTRIBUTES access = {.nLength = sizeof access};
    if (secret && !ConvertStringSecurityDescriptorToSecurityDescriptorW(
                      owner_alone, SDDL_REVISION_1, &access.lpSecurityDescriptor, NULL)) {
        return INVALID_HANDLE_VALUE;
    }
    HANDLE file = CreateFileW(path, GENERIC_WRITE, FILE_SHARE_DELETE, &access, CREATE_NEW,
                              FILE_ATTRIBUTE_NORMAL, NULL);
    DWORD cause = GetLastError();
    LocalFree(access.lpSecurityDescriptor);
    SetLastError(cause);
    return file;
}

/* The full name of NUL, CON or a named pipe starts so. */
static bool is_device(const wchar_t *path)
{
    static const wchar_t prefix[] = L"\\\\.\\";
    wchar_t full[MAX_PATH];
    DWORD len = GetFullPathNameW(path, MAX_PATH, full, NULL);
    return len > 0 && len < MAX_PATH && wcsncmp(full, prefix, wcslen(prefix)) == 0;
}

FILE *system_open_output(const char *path, bool secret)
{
    if (!widen(path, target)) {
        return NULL;
    }
    if (is_device(target)) {
        return _wfopen(target, L"wb");
    }
    if (swprintf(temporary, PATH_SIZE, L"%ls.corbel-%lu", target, GetCurrentProcessId()) < 0) {
        fail_with(ENAMETOOLONG);
        return NULL;
    }
    HANDLE file = create_new(temporary, secret);
    if (file == INVALID_HANDLE_VALUE) {
        fail_as_windows_did();
        return NULL;
    }
    has_temporary = true;
    return _fdopen(_open_osfhandle((intptr_t)file, _O_WRONLY | _O_BINARY), "wb");
}

bool system_commit_output(void)
{
    if (has_temporary && !MoveFileExW(temporary, target, MOVEFILE_REPLACE_EXISTING)) {
        return fail_as_windows_did();
    }
    has_temporary = false;
    return true;
}

/* Jobs. */

void *system_shared_memory(size_t size)
{
    return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

bool system_start_job(void (*work)(void *context), void *context)
{
    (void)work;
    (void)context;
    return false;
}

bool system_finish_jobs(void)
{
    return true;
}
