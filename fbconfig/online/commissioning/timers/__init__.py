"""The link's timers T1 to T3, its token times and its time distribution are read, checked and set here."""
