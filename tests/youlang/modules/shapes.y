shapes = public module {
    Square = public struct { side: i32 }
    area = public (square){ square.side * square.side }
    helper = { 1 }
}
