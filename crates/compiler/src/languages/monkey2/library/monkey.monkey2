Namespace monkey.types

Interface INumeric
End

Interface IIntegral
End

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

Function Assert()="built-in"
Function DebugAssert()="built-in"

' There is no debugger to stop in.
Function DebugStop()
End

' Always empty, as in a release build.
Function GetDebugStack:String[]()
	Return Null
End

Function RuntimeError( message:String )
	_Fail( message )
End

Namespace monkey.gc

' Collects garbage, so that a `WeakRef` to an unreachable object becomes empty.
Function GCCollect()="heap.collect"

' These four are accepted and do nothing.
Function GCSetTrigger( bytes:ULong )
End

Function GCSetDebug( isOn:Bool )
End

Function GCSuspend()
End

Function GCResume()
End


