/* Takes the firmware's constructors and destructors from the loader, so that they run as on the chip:
 * at the boot, and never. Priorities up to 100 are those of the sanitizers and of gcov, and stay. */
SECTIONS
{
    .host_constructors : ALIGN(8)
    {
        host_constructors = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.0010[1-9]) SORT_BY_INIT_PRIORITY(.init_array.001[1-9]?)
               SORT_BY_INIT_PRIORITY(.init_array.00[2-9]??) SORT_BY_INIT_PRIORITY(.init_array.0[1-9]???)
               SORT_BY_INIT_PRIORITY(.init_array.[1-9]????)))
        KEEP(*(EXCLUDE_FILE(*crtbegin*.o) .init_array))
        host_constructors_end = .;
    }
    /DISCARD/ : { *(EXCLUDE_FILE(*crtbegin*.o) .fini_array) }
}
INSERT BEFORE .init_array;
