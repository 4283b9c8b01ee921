Namespace monkey.types

' Every number type implements it. Use it in `Where`.
Interface INumeric
End

' Every integer type implements it.
Interface IIntegral
End

' `Float` and `Double` implement it.
Interface IReal
End

Function _SetWeak( holder:Object,target:Object )="weak.set"
Function _GetWeak:Object( holder:Object,otherwise:Object )="weak.get"

' Refers to an object without keeping it alive.
Class WeakRef
	Method New( target:Object )
		_SetWeak( Self,target )
	End

	' Null once the object has been collected.
	Property Target:Object()
		Return _GetWeak( Self,Null )
	End
End

Namespace monkey.debug

' `Assert( condition,message )` ends the run if the condition is false.
Function Assert()="built-in"
' Like `Assert`, but it is left out with `-D __CONFIG__=release`.
Function DebugAssert()="built-in"

' Does nothing, since there is no debugger.
Function DebugStop()
End

' Always empty, as in a release build.
Function GetDebugStack:String[]()
	Return Null
End

' Ends the run with a message.
Function RuntimeError( message:String )
	_Fail( message )
End

Namespace monkey.gc

' Collects garbage, so that a `WeakRef` to an unreachable object becomes empty.
Function GCCollect()="heap.collect"

' Does nothing, as do `GCSetDebug`, `GCSuspend` and `GCResume`.
Function GCSetTrigger( bytes:ULong )
End

Function GCSetDebug( isOn:Bool )
End

Function GCSuspend()
End

Function GCResume()
End


