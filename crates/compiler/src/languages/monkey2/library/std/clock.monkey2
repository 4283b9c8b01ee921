Namespace std.time

Function _Milliseconds:Double()="process.milliseconds"

Function Sleep( seconds:Double )="process.sleep"

' Seconds since the program began.
Function Now:Double()
	Return _Milliseconds()/1000
End

Function Millisecs:Int()
	Return _Milliseconds()
End

Function Microsecs:Long()
	Return _Milliseconds()*1000
End
