/* Generic multiplexer: a placeholder made of standard blocks. It is not a vendor's registered
   description. */

MANUFACTURER 0xFFFFFF, DEVICE_TYPE 0x0004, DEVICE_REVISION 1, DD_REVISION 1

IMPORT MANUFACTURER 0, DEVICE_TYPE 0, DEVICE_REVISION 0, DD_REVISION 0 {
    BLOCK __resource_block_2;
    BLOCK __mai_block;
    BLOCK __analog_input_block;
    BLOCK __input_selector;
}

transducer_block LIKE BLOCK __generic_xdcr_block {
    PARAMETER_LISTS {
        VIEW_1, dynamic_view;
        VIEW_2, static_view;
        VIEW_3, dynamic_view;
        VIEW_4, static_view;
    }
}

VARIABLE_LIST dynamic_view {
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE; XD_ERROR, PARAM.XD_ERROR;
    }
}

VARIABLE_LIST static_view {
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE;
    }
}
