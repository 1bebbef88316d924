// Prints the nanoseconds of one rendezvous between two goroutines on unbuffered channels.
package main

import (
	"fmt"
	"time"
)

func main() {
	const laps = 1000000
	there, back := make(chan int32), make(chan int32)
	go func() {
		for {
			back <- <-there + 1
		}
	}()
	ball, start := int32(0), time.Now()
	for lap := 0; lap < laps; lap++ {
		there <- ball + 1
		ball = <-back
	}
	fmt.Println(float64(time.Since(start).Nanoseconds()) / float64(ball))
}
