/* Parameters of the group Tuning that several blocks have. */

VARIABLE __pv_ftime {
    LABEL "Filter time";
    HELP "The time constant of the filter on the process value; 0 for none.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __sp_rate_dn {
    LABEL "Setpoint rate down";
    HELP "How fast the working setpoint may fall, in its units per second.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE INFINITY; }
}

VARIABLE __sp_rate_up {
    LABEL "Setpoint rate up";
    HELP "How fast the working setpoint may rise, in its units per second.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE INFINITY; }
}

VARIABLE __gain {
    LABEL "Gain";
    HELP "The factor of the block's calculation. For a controller, 100 divided by the proportional band.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE __bal_time {
    LABEL "Balance time";
    HELP "The time over which an offset left by a change of mode or a limit fades.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __rate {
    LABEL "Derivative time";
    HELP "0 switches the derivative action off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __bkcal_hys {
    LABEL "Limit hysteresis";
    HELP "How far the output must leave a limit before its status stops saying limited, in percent of the "
         "span.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "%";
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 50; DEFAULT_VALUE 0.5; }
}

VARIABLE __ff_gain {
    LABEL "Feed-forward gain";
    HELP "The factor for the scaled FF_VAL; 0 for no feed-forward.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    WRITE_MODE MAN;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __bias {
    LABEL "Bias";
    HELP "Added to the result of the calculation.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __pre_trip {
    LABEL "Pre-trip amount";
    HELP "How far before the setpoint the pre-trip output comes on.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}
