/* Generic positioner: a placeholder made of standard blocks, with a travel calibration. It is not a
   vendor's registered description. */

MANUFACTURER 0xFFFFFF, DEVICE_TYPE 0x0001, DEVICE_REVISION 1, DD_REVISION 1

IMPORT MANUFACTURER 0, DEVICE_TYPE 0, DEVICE_REVISION 0, DD_REVISION 0 {
    BLOCK __resource_block_2;
    BLOCK __analog_output_block;
    BLOCK __proportional_integral_derivative_block;
    BLOCK __discrete_input_block;
    BLOCK __discrete_output_block;
    REDEFINITIONS {
        BLOCK __resource_block_2 {
            MENU_ITEMS { device_root_menu_resource }
        }
    }
}

transducer_block LIKE BLOCK __generic_xdcr_block {
    PARAMETERS {
        ADD TRAVEL_POSITION, travel_position;
        ADD TRAVEL_CAL_COMMAND, travel_cal_command;
        ADD TRAVEL_CAL_STATE, travel_cal_state;
        ADD STOP_CLOSED, stop_closed;
        ADD STOP_OPEN, stop_open;
        ADD TRAVEL_TIME, travel_time;
    }
    LOCAL_PARAMETERS { TARGET_BEFORE, target_before; }
    MENU_ITEMS { process_variables_root_menu_valve, device_root_menu_valve, diagnostic_root_menu_valve }
    METHOD_ITEMS { travel_calibration }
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

#include "methods.ddl"
#include "menus.ddl"
