/*
 * Linked into the native executable on Linux. Before Main, the runtime unpacks about 10 MB of type tables into the section
 * .hydrated. On small pages that takes 2,400 page faults, which cost more than a whole GET, so this asks for huge pages first.
 * It has to be C, because no managed code can run until the tables are there. Where the kernel declines, only time is lost.
 */
#include <stdint.h>
#include <sys/mman.h>

#define SMALL_PAGE ((uintptr_t)4 << 10)
#define HUGE_PAGE ((uintptr_t)2 << 20)

#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23
#endif

/*
 * The tables lie at a random address, so a spare huge page on each side lets whole ones cover them wherever they fall.
 * The linker puts .hydrated after .bss, and this file after the program in both.
 */
__asm__(".pushsection .bss\n"
        ".zero 2 << 20\n"
        "tables_start:\n"
        ".popsection\n"
        ".pushsection .hydrated, \"aw\", %nobits\n"
        "tables_end:\n"
        ".zero 2 << 20\n"
        ".popsection");

extern char tables_start[] __attribute__((visibility("hidden")));
extern char tables_end[] __attribute__((visibility("hidden")));

static void advise(int advice, uintptr_t page)
{
    uintptr_t start = (uintptr_t)tables_start & -page;
    uintptr_t end = ((uintptr_t)tables_end + page) & -page;
    if (start < end)
    {
        madvise((void *)start, end - start, advice);
    }
}

__attribute__((constructor)) static void prepare_tables(void)
{
    advise(MADV_HUGEPAGE, HUGE_PAGE);
    /* Without huge pages, one call is still cheaper than a fault for each page. */
    advise(MADV_POPULATE_WRITE, SMALL_PAGE);
}
