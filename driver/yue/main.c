
/* Starts a native YueScript program. It follows the source of Lua in the same file, and program.rs writes the rest. */

extern const unsigned char yue_program[];
extern const unsigned long yue_program_size;
/* Null unless the program uses the `yue` library. */
extern void (*const yue_open_library)(void);

int main(int count, char **words) {
    lua_State *state = luaL_newstate();
    int code = 101;
    if (!state || !lua_checkstack(state, count + LUA_MINSTACK)) {
        fputs("out of memory\n", stderr);
        return code;
    }
    luaL_openlibs(state);
    if (yue_open_library) {
        luaL_getsubtable(state, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
        lua_pushcfunction(state, (lua_CFunction)yue_open_library);
        lua_setfield(state, -2, "yue");
    }
    int status = luaL_loadbuffer(state, (const char *)yue_program, yue_program_size, "=(launcher)");
    if (status == LUA_OK) {
        for (int index = 0; index < count; index++) lua_pushstring(state, words[index]);
        status = lua_pcall(state, count, 1, 0);
    }
    if (status == LUA_OK) {
        code = (int)lua_tointeger(state, -1);
    } else {
        fprintf(stderr, "%s\n", lua_tostring(state, -1));
    }
    lua_close(state);
    return code;
}
