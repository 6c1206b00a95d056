package gbx.output

import java.io.IOException

import gbx.InputError

class WriteErrorSuite extends munit.FunSuite {
  test("a full disk is not put down to what was being worked on, as bad input is") {
    def messageOf(work: => Unit) = intercept[InputError](InputError.within("pmtiles")(work)).getMessage
    assertEquals(
      messageOf(WriteError.explaining("a.pmtiles")(throw new IOException("No space left on device"))),
      "Cannot write a.pmtiles: the disk is full. Free some space, or write to another disk."
    )
    assertEquals(messageOf(throw new InputError("z is NULL.")), "pmtiles: z is NULL.")
  }
}
