/* Parameters of the group Other that several blocks have. */

VARIABLE __tag_desc {
    LABEL "Description";
    HELP "Your own words for what the block is used for.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    TYPE OCTET (32) { DEFAULT_VALUE ""; }
}

VARIABLE __strategy {
    LABEL "Strategy";
    HELP "A number for grouping blocks. The block does not use it.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    TYPE UNSIGNED_INTEGER (2) { DEFAULT_VALUE 1; }
}

__grant_deny LIKE RECORD __access_permissions_record {
    LABEL "Access permissions";
    HELP "Which groups of parameters a host program or a local panel may change.";
    GROUP OTHER;
    DEFAULT_VALUE (0, 0);
}
