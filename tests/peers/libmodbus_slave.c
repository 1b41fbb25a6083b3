/* libmodbus as slave 17: `libmodbus_slave rtu DEVICE`, or `libmodbus_slave tcp PORT` on 127.0.0.1.
 *
 * Standard input fills the tables with lines of "FUNCTION ADDRESS KIND VALUE", where FUNCTION is the one that reads
 * the table. libmodbus lays out the kinds int32, int64 and float, and any other is a single register or bit.
 */
#include <errno.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SLAVE = 17, SIZE = 2000 };

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "%s: %s\n", what, modbus_strerror(errno));
        exit(1);
    }
}

static void fill(modbus_mapping_t *tables) {
    int function, address;
    char kind[8], text[40];
    while (scanf("%d %d %7s %39s", &function, &address, kind, text) == 4) {
        require(address >= 0 && address <= SIZE - 4, "address");
        uint16_t *registers = function == 3 ? tables->tab_registers : tables->tab_input_registers;
        uint64_t whole = strtoull(text, NULL, 10);
        if (function < 3) {
            (function == 1 ? tables->tab_bits : tables->tab_input_bits)[address] = whole;
        } else if (!strcmp(kind, "int32")) {
            MODBUS_SET_INT32_TO_INT16(registers, address, whole);
        } else if (!strcmp(kind, "int64")) {
            MODBUS_SET_INT64_TO_INT16(registers, address, whole);
        } else if (!strcmp(kind, "float")) {
            /* This is cdab. In 3.1.6, modbus_set_float_abcd and its three kin exchange the bytes of each register. */
            modbus_set_float(strtof(text, NULL), registers + address);
        } else {
            registers[address] = whole;
        }
    }
}

int main(int count, char **arguments) {
    require(count == 3, "arguments");
    int tcp = !strcmp(arguments[1], "tcp");
    modbus_t *bus = tcp ? modbus_new_tcp("127.0.0.1", atoi(arguments[2])) : modbus_new_rtu(arguments[2], 9600, 'N', 8, 1);
    modbus_mapping_t *tables = modbus_mapping_new(SIZE, SIZE, SIZE, SIZE);
    require(bus && tables && modbus_set_slave(bus, SLAVE) == 0, "start");
    fill(tables);
    int listener = tcp ? modbus_tcp_listen(bus, 1) : modbus_connect(bus);
    require(listener != -1, "open");
    puts("ready");
    fflush(stdout);

    /* A request that libmodbus cannot parse ends the connection, or in RTU the program, so that the test fails. */
    do {
        require(!tcp || modbus_tcp_accept(bus, &listener) != -1, "accept");
        uint8_t request[MODBUS_MAX_ADU_LENGTH];
        for (int length; (length = modbus_receive(bus, request)) != -1;) {
            if (length > 0) {
                modbus_reply(bus, request, length, tables);
            }
        }
        modbus_close(bus);
    } while (tcp);
    return 1;
}
