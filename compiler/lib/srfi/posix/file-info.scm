;; SRFI 170: what the system knows about a file, and its clocks.

;; `fields` is the vector that `%file-info` gives.
(define-record-type %file-info-record
  (%make-file-info fields)
  %file-info?
  (fields %file-info-fields))

;;; `(file-info path-or-port follow?)`: a record of what the system knows about the file, or about a
;;; symbolic link itself if `follow?` is `#f`.
(define (file-info file follow?) (%make-file-info (%file-info file follow?)))

;;; `(file-info? obj)`: whether `obj` is a result of `file-info`.
(define (file-info? object) (%file-info? object))

(define (%file-info-field who info index)
  (unless (%file-info? info) (%expected who "a file-info record" info))
  (vector-ref (%file-info-fields info) index))

(define (%file-info-time who info index)
  (%make-time time-utc (%file-info-field who info (+ index 1)) (%file-info-field who info index)))

(define (%file-info-type who info) (bitwise-and (%file-info-field who info 2) #o170000))

;;; `(file-info:device info)`: the number of the device that holds the file.
(define (file-info:device info) (%file-info-field 'file-info:device info 0))

;;; `(file-info:inode info)`: the number of the file on its device.
(define (file-info:inode info) (%file-info-field 'file-info:inode info 1))

;;; `(file-info:mode info)`: the bits of its type and its permissions.
(define (file-info:mode info) (%file-info-field 'file-info:mode info 2))

;;; `(file-info:nlinks info)`: how many names it has.
(define (file-info:nlinks info) (%file-info-field 'file-info:nlinks info 3))

;;; `(file-info:uid info)`: the number of its owner.
(define (file-info:uid info) (%file-info-field 'file-info:uid info 4))

;;; `(file-info:gid info)`: the number of its group.
(define (file-info:gid info) (%file-info-field 'file-info:gid info 5))

;;; `(file-info:rdev info)`: the number of the device that it is, if it is one.
(define (file-info:rdev info) (%file-info-field 'file-info:rdev info 6))

;;; `(file-info:size info)`: its length in bytes.
(define (file-info:size info) (%file-info-field 'file-info:size info 7))

;;; `(file-info:blksize info)`: the best number of bytes to read or write at a time.
(define (file-info:blksize info) (%file-info-field 'file-info:blksize info 8))

;;; `(file-info:blocks info)`: how many blocks of 512 bytes it takes.
(define (file-info:blocks info) (%file-info-field 'file-info:blocks info 9))

;;; `(file-info:atime info)`: the UTC time at which it was last read.
(define (file-info:atime info) (%file-info-time 'file-info:atime info 10))

;;; `(file-info:mtime info)`: the UTC time at which its contents last changed.
(define (file-info:mtime info) (%file-info-time 'file-info:mtime info 12))

;;; `(file-info:ctime info)`: the UTC time at which it last changed in any way.
(define (file-info:ctime info) (%file-info-time 'file-info:ctime info 14))

;;; `(file-info-directory? info)`: whether it is a directory.
(define (file-info-directory? info) (= (%file-info-type 'file-info-directory? info) #o040000))

;;; `(file-info-fifo? info)`: whether it is a pipe.
(define (file-info-fifo? info) (= (%file-info-type 'file-info-fifo? info) #o010000))

;;; `(file-info-symlink? info)`: whether it is a symbolic link.
(define (file-info-symlink? info) (= (%file-info-type 'file-info-symlink? info) #o120000))

;;; `(file-info-regular? info)`: whether it is a regular file.
(define (file-info-regular? info) (= (%file-info-type 'file-info-regular? info) #o100000))

;;; `(file-info-socket? info)`: whether it is a socket.
(define (file-info-socket? info) (= (%file-info-type 'file-info-socket? info) #o140000))

;;; `(file-info-device? info)`: whether it is a character device or a block device.
(define (file-info-device? info)
  (and (memv (%file-info-type 'file-info-device? info) '(#o020000 #o060000)) #t))

;;; `owner/unchanged`: for `set-file-owner`, the owner stays.
(define owner/unchanged -1)

;;; `group/unchanged`: for `set-file-owner`, the group stays.
(define group/unchanged -1)

;;; `time/now`: for `set-file-times`, the present.
(define time/now 'time/now)

;;; `time/unchanged`: for `set-file-times`, the time stays.
(define time/unchanged 'time/unchanged)

(define (%file-time time)
  (case time
    ((time/now) #t)
    ((time/unchanged) #f)
    (else (let ((exact (%count->time time-utc (%time->count 'set-file-times time-utc time))))
            (cons (%time-second exact) (%time-nanosecond exact))))))

;;; `(set-file-times path [access-time modify-time])`: sets both, by default to the present. Each is
;;; a UTC time, `time/now` or `time/unchanged`.
(define set-file-times
  (case-lambda
    ((path) (%set-file-times path #t #t))
    ((path access modify) (%set-file-times path (%file-time access) (%file-time modify)))))

;;; `(posix-time)`: the UTC time now.
(define (posix-time) (current-time time-utc))

;;; `(monotonic-time)`: the time now, by a clock that never goes back.
(define (monotonic-time) (current-time time-monotonic))
