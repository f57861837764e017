"""Turn the crash that follows the overwriting of a mapped file into a message and exit status 2.

Touching a page that was cut from the file raises SIGBUS, and arrays that have become nonsense may raise SIGSEGV.
Python cannot run then, so the handler is C, and calls only what is safe in one. Windows lets nobody cut a file
that is mapped.
"""

cdef extern from *:
    """
    #ifdef _WIN32
    static void evobfs_handle_crashes(int descriptor, const char* message, const char* temporary) {}
    #else
    #include <signal.h>
    #include <sys/stat.h>
    #include <unistd.h>
    #ifdef __APPLE__
    #define st_mtim st_mtimespec
    #endif

    static struct { int descriptor; struct stat original; const char* message; const char* temporary; } watched;

    static void evobfs_on_crash(int number) {
        struct stat now;
        int has_changed = fstat(watched.descriptor, &now) == 0 && (
            now.st_size != watched.original.st_size
            || now.st_mtim.tv_sec != watched.original.st_mtim.tv_sec
            || now.st_mtim.tv_nsec != watched.original.st_mtim.tv_nsec
        );
        static int is_reported;
        unlink(watched.temporary);
        if (!has_changed) {
            signal(number, SIG_DFL);
            raise(number);
            return;
        }
        while (__sync_lock_test_and_set(&is_reported, 1))
            pause();  /* another thread got here first */
        ssize_t written = write(2, watched.message, strlen(watched.message));
        (void) written;
        _exit(2);
    }

    static void evobfs_handle_crashes(int descriptor, const char* message, const char* temporary) {
        watched.descriptor = descriptor;
        watched.message = message;
        watched.temporary = temporary;
        fstat(descriptor, &watched.original);
        signal(SIGBUS, evobfs_on_crash);
        signal(SIGSEGV, evobfs_on_crash);
    }
    #endif
    """
    void evobfs_handle_crashes(int descriptor, const char* message, const char* temporary)

cdef list texts = []  # which the handler points into


def handle_crashes(int descriptor, bytes message, bytes temporary):
    """`temporary` is a path to remove."""
    texts.extend([message, temporary])
    evobfs_handle_crashes(descriptor, message, temporary)
